//! This crate's own text, from which an installed `sprd-transpile` builds programs.

/// The manifest: as written, or as `cargo package` rewrites it.
pub const MANIFEST: &str = include_str!("../Cargo.toml");

/// The lock file that this crate was tested with. It is empty if a distributor has removed it.
pub const LOCK: &str = include_str!(concat!(env!("OUT_DIR"), "/lock.toml"));

macro_rules! files {
    ($($path:literal),*) => {
        &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/", $path)))),*]
    };
}

/// Every file under `src`, by its path from there. The build script lists them.
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
