//! `sprd-transpile completions`

use std::process::ExitCode;

use clap::{Args, Command};
use clap_complete::Shell;
use sprd_terminal::destination;
use sprd_terminal::failure::Result;

const NAME: &str = env!("CARGO_BIN_NAME");

#[derive(Args)]
pub struct Completions {
    /// The shell that will load them
    shell: Shell,
}

pub fn main(completions: &Completions, tool: Command) -> Result<ExitCode> {
    destination::print(&match completions.shell {
        Shell::Bash => bash(tool),
        Shell::Zsh => zsh(tool),
        shell => generate(shell, tool),
    })?;
    Ok(ExitCode::SUCCESS)
}

/// The generator spells a name with a dash in two ways, which would leave every command without completions.
fn bash(tool: Command) -> String {
    generate(Shell::Bash, tool).replace(&NAME.replace('-', "__subcmd__"), &NAME.replace('-', "__"))
}

/// The generator would expect a file and then a command, where the first word is one or the other.
fn zsh(tool: Command) -> String {
    let without_file = Command::new(NAME)
        .version(env!("CARGO_PKG_VERSION"))
        .args(tool.get_arguments().filter(|argument| !argument.is_positional()))
        .subcommands(tool.get_subcommands());
    generate(Shell::Zsh, without_file)
        .replace(&format!(":_{NAME}_commands"), &format!(":{{_{NAME}_commands; _files}}"))
}

fn generate(shell: Shell, mut tool: Command) -> String {
    // The generator panics if its writer fails, so it is given one that cannot.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut tool, NAME, &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
