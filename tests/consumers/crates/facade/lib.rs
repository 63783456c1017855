//! Passes the macros on to crates that do not depend on `sprd`.

pub use sprd::{Error, include_sprd, sprd};

#[macro_export]
macro_rules! in_reference_style {
    ($($cells:tt)*) => {
        $crate::sprd! { style = reference; $($cells)* }
    };
}

/// The path is the caller's, so it is relative to the caller's file.
#[macro_export]
macro_rules! include_callers {
    ($path:literal) => {
        $crate::include_sprd!($path)
    };
}

#[macro_export]
macro_rules! include_own {
    () => {
        $crate::include_sprd!("name.sprd")
    };
}
