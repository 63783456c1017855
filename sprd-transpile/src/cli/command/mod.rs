//! The commands. Each has a module, with its arguments and its `main`.

pub mod build;
pub mod check;
pub mod completions;
pub mod edit;
pub mod fmt;
pub mod run;
pub mod transpile;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use sprd_terminal::failure::{Failure, Result};

use crate::arguments::SourceArguments;
use crate::{debug, lsp};

const EXAMPLES: &str = "\
Examples:
  sprd-transpile cat.sprd > cat.rs && rustc -O cat.rs
  sprd-transpile build cat.sprd
  echo hello | sprd-transpile run cat.sprd
  sprd-transpile run warm.ecosl weather.csv --graph warm.svg";

/// Transpiles a SPREADSHEET or EcoSL program to one Rust file, or builds, runs or checks it
#[derive(Parser)]
#[command(name = "sprd-transpile", version, after_help = EXAMPLES)]
#[command(arg_required_else_help = true, args_conflicts_with_subcommands = true)]
#[command(args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    // clap can only make a group optional if it holds no other group.
    #[command(flatten)]
    source: Option<SourceArguments>,
    #[command(flatten)]
    output: transpile::Output,
    /// Print the licences of the fonts in this tool, and in the EcoSL programs that it builds
    #[arg(long, exclusive = true)]
    licenses: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make a native executable, with rustc (for EcoSL, cargo)
    Build(build::Build),
    /// Run a program at once, with no need for Rust
    Run(run::Run),
    /// Report errors and warnings, and run nothing
    Check(check::Check),
    /// Step through a program in the terminal, as a grid of cells
    Debug(debug::Debug),
    /// Give programs one spacing, with their labels aligned
    Fmt(fmt::Fmt),
    /// Move or fill cells, or insert or delete a row or column, so that references follow
    Edit(edit::Edit),
    /// Serve an editor as its language server, on standard input and output
    Lsp(lsp::Lsp),
    /// Print completions for a shell
    Completions(completions::Completions),
}

impl Arguments {
    /// Does what the command line asks.
    pub fn run(self) -> Result<ExitCode> {
        if self.licenses {
            return Ok(sprd_ecosl::command::print_licences());
        }
        let Some(command) = self.command else {
            let source = self.source.ok_or(Failure::usage("a file or a command is required"))?;
            return transpile::main(&transpile::Transpile { source, output: self.output });
        };
        match command {
            Command::Build(arguments) => build::main(&arguments),
            Command::Run(arguments) => run::main(&arguments),
            Command::Check(arguments) => check::main(&arguments),
            Command::Debug(arguments) => debug::main(&arguments),
            Command::Fmt(arguments) => fmt::main(&arguments),
            Command::Edit(arguments) => edit::main(&arguments),
            Command::Lsp(arguments) => lsp::main(&arguments),
            Command::Completions(arguments) => completions::main(&arguments, Arguments::command()),
        }
    }
}
