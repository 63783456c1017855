//! Messages for a wrong command line, where clap's own would mislead.
//!
//! clap does not know that the first word may be a command or a file, nor that another command has an option.

use std::env;
use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, CommandFactory, Error, Subcommand};
use sprd_runtime::standalone::USAGE_STATUS;
use sprd_runtime::syntax::Printable;
use sprd_terminal::failure::Failure;

use crate::command::{self, Arguments};

/// Prints an error of clap's, or the help that it stands for, and gives the exit status.
pub fn conclude(usage: &Error) -> ExitCode {
    match usage.print() {
        _ if usage.use_stderr() => ExitCode::from(USAGE_STATUS),
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => Failure::writing("the output", error).conclude(),
    }
}

/// An error with the usage of the command that was given.
pub fn error(message: impl Display) -> Error {
    let mut tool = built_tool();
    let mut given = tool.find_subcommand(first_word()).cloned();
    given.as_mut().unwrap_or(&mut tool).error(ErrorKind::ArgumentConflict, message)
}

/// A better error than clap's, if there is one.
pub fn clarify(original: Error) -> Error {
    let context = |kind| original.get(kind).map(ContextValue::to_string);
    let better = match original.kind() {
        ErrorKind::ArgumentConflict => context(ContextKind::InvalidSubcommand)
            .map(|word| late_command().unwrap_or_else(|| second_word(&word))),
        ErrorKind::UnknownArgument => context(ContextKind::InvalidArg)
            .and_then(|option| foreign_option(&option))
            .map(|foreign| late_command().unwrap_or(foreign)),
        _ => None,
    };
    better.unwrap_or(original)
}

/// As in `sprd-transpile --strict run FILE`.
fn late_command() -> Option<Error> {
    let tool = built_tool();
    let mut words = env::args_os().skip(1).take_while(|word| word != "--").enumerate();
    let (index, command) = words.find_map(|(at, word)| Some((at, tool.find_subcommand(word)?)))?;
    (index > 0).then(|| error(format!("the command '{}' must come first", command.get_name())))
}

/// As in `sprd-transpile rnu FILE`, or `sprd-transpile FILE FILE`.
fn second_word(word: &str) -> Error {
    let first = first_word();
    if first.starts_with('-') || first.contains('.') || Path::new(&first).exists() {
        return error(format!("unexpected argument '{}': give one program", Printable(word)));
    }
    if first == "transpile" {
        return error("transpiling takes no command: give the file alone");
    }
    // With only commands to choose from, clap suggests the nearest.
    let commands = command::Command::augment_subcommands(Command::new(env!("CARGO_BIN_NAME")));
    commands.try_get_matches().err().unwrap_or_else(|| error("the command must come first"))
}

/// As in `sprd-transpile build FILE --strict`.
fn foreign_option(option: &str) -> Option<Error> {
    let long = option.strip_prefix("--")?;
    let tool = built_tool();
    let has_it = |command: &&Command| command.get_arguments().any(|it| it.get_long() == Some(long));
    let owner = match tool.get_subcommands().find(has_it) {
        Some(command) => format!("the command '{}'", command.get_name()),
        None if has_it(&&tool) => "transpiling, which takes no command".to_owned(),
        None => return None,
    };
    Some(error(format!("'{option}' is an option of {owner}")))
}

fn built_tool() -> Command {
    let mut tool = Arguments::command();
    tool.build();
    tool
}

fn first_word() -> String {
    env::args_os().nth(1).unwrap_or_default().to_string_lossy().into_owned()
}
