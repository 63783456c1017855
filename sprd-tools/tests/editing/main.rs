//! The tree, the formatter, the edits and the editor's answers.

mod answers;
mod edits;
mod format;
mod moves;
mod programs;
mod tree;
