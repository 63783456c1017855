//! This crate's own text, from which an installed `sprd-transpile` builds EcoSL programs.

/// The manifest: as written, or as `cargo package` rewrites it.
pub const MANIFEST: &str = include_str!("../Cargo.toml");

macro_rules! files {
    ($($path:literal,)*) => { &[$(($path, include_str!($path))),*] };
}

/// Every file under `src`, by its path from there.
pub static FILES: &[(&str, &str)] = files![
    "destination.rs",
    "diagnostic.rs",
    "embed.rs",
    "failure.rs",
    "lib.rs",
    "path.rs",
    "progress.rs",
    "signal.rs",
];
