//! The procedural macros behind the sprd crate.
