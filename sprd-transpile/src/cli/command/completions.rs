//! `sprd-transpile completions`

use std::process::ExitCode;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::destination;
use crate::failure::Result;

#[derive(Args)]
pub struct Completions {
    /// The shell that will load them
    shell: Shell,
}

pub fn main(completions: &Completions) -> Result<ExitCode> {
    // The generator panics if its writer fails, so it is given one that cannot.
    let mut script = Vec::new();
    let name = env!("CARGO_BIN_NAME");
    clap_complete::generate(completions.shell, &mut Arguments::command(), name, &mut script);
    // The bash generator spells a name with a dash in two ways, which leaves every command without completions.
    let script = String::from_utf8_lossy(&script)
        .replace(&name.replace('-', "__subcmd__"), &name.replace('-', "__"));
    destination::print(&script)?;
    Ok(ExitCode::SUCCESS)
}
