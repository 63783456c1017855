//! `sprd-transpile build`

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};
use sprd_terminal::destination::Content;
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::Result;
use sprd_terminal::path::{display, is_standard_stream};

use crate::arguments::SourceArguments;
use crate::toolchain::rustc;
use crate::{ecosl, sheet};

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    source: SourceArguments,
    /// The executable [default: FILE's name without its extension, in the current folder]
    #[arg(short, long, value_name = "EXE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

pub fn main(build: &Build) -> Result<ExitCode> {
    let source = build.source.read()?;
    let path = match &build.output {
        Some(path) => path.clone(),
        None => default_output(&build.source.file)?,
    };
    let destination = source.destination(&path)?;
    let (executable, progress) = if build.source.is_ecosl() {
        ecosl::compile(&source)?
    } else {
        sheet::parse(&source)?;
        sheet::compile(&source, build.source.style(), &rustc::find()?)?
    };
    destination.write(&executable, Content::Executable)?;
    progress.finish(&format!("Built {}", display(&path)));
    Ok(ExitCode::SUCCESS)
}

fn default_output(file: &Path) -> Result<PathBuf> {
    let stem = file.file_stem().filter(|_| !is_standard_stream(file));
    let mut name = stem.unwrap_or("a".as_ref()).to_owned();
    // Without an extension to drop, the name would be the source's own.
    name.push(if file.extension().is_none() && EXE_SUFFIX.is_empty() {
        ".out"
    } else {
        EXE_SUFFIX
    });
    let path = Path::new(".").join(name);
    if is_document(&path) {
        let message = format!("{} exists, and is not an executable", display(&path));
        return Err(Diagnostic::error(message).help("name the executable with -o").into());
    }
    Ok(path)
}

/// Building `notes.txt.sprd` must not replace `notes.txt` unasked.
#[cfg(unix)]
fn is_document(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    path.metadata().is_ok_and(|found| found.is_file() && found.mode() & 0o111 == 0)
}

#[cfg(not(unix))]
fn is_document(_: &Path) -> bool {
    false
}
