//! What an editor asks about a text. Places are byte offsets, and no text or offset makes an answer fail.

pub mod actions;
pub mod completion;
#[cfg(feature = "ecosl")]
pub mod ecosl;
mod fixes;
pub mod hints;
pub mod hover;
pub mod navigation;
mod operators;
pub mod problems;
