//! Which language a source is in, and which arguments go with each.

use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, ValueEnum};
use sprd_ecosl::command::Files;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::is_standard_stream;

/// The arguments that mean something in both languages, by their ids.
const COMMON: &[&str] = &[
    "file",
    "language",
    "max_source",
    "path",
    "output",
    "native",
    "eval",
    "max_cells",
    "max_string",
    "max_memory",
    "deny_warnings",
];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Language {
    Spreadsheet,
    Ecosl,
}

impl Language {
    pub fn of(file: &Path, given: Option<Language>) -> Language {
        let is_ecosl = file.extension().is_some_and(|it| it.eq_ignore_ascii_case("ecosl"));
        given.unwrap_or(if is_ecosl { Language::Ecosl } else { Language::Spreadsheet })
    }
}

/// Refuses what belongs to the other language, which would otherwise be ignored without a word.
pub fn check_arguments(command: &Command, matches: &ArgMatches) -> Result<()> {
    if let Some((name, matches)) = matches.subcommand() {
        return command.find_subcommand(name).map_or(Ok(()), |it| check_arguments(it, matches));
    }
    let Ok(Some(file)) = matches.try_get_one::<PathBuf>("file") else { return Ok(()) };
    let is_text = matches!(matches.try_get_one("eval"), Ok(Some(true)));
    let language = if is_text {
        Language::Ecosl
    } else {
        Language::of(file, matches.get_one("language").copied())
    };
    if language == Language::Ecosl && command.get_name() == "debug" {
        return Err(Failure::usage("the debugger is for SPREADSHEET programs, not EcoSL"));
    }
    let mut inputs = matches.try_get_many::<PathBuf>("inputs").into_iter().flatten().flatten();
    if is_standard_stream(file) && inputs.any(|input| is_standard_stream(input)) {
        return Err(Failure::usage("standard input cannot be both the program and its data"));
    }
    let is_given = |id: &str| matches.value_source(id) == Some(ValueSource::CommandLine);
    let foreign = command.get_arguments().find(|argument| {
        let id = argument.get_id().as_str();
        is_given(id) && is_foreign(id, language, command, matches)
    });
    let Some(foreign) = foreign else { return Ok(()) };
    let what = foreign.get_long().map_or("a file of data".into(), |long| format!("'--{long}'"));
    Err(Failure::usage(match language {
        Language::Ecosl => format!("{what} is for SPREADSHEET programs, not EcoSL"),
        Language::Spreadsheet => format!(
            "{what} is for EcoSL programs, which end in .ecosl or take '--language ecosl'; \
             a SPREADSHEET program has only standard input and output"
        ),
    }))
}

/// Whether the argument with this id means nothing in `language`.
fn is_foreign(id: &str, language: Language, command: &Command, matches: &ArgMatches) -> bool {
    let files = Files::augment_args(Command::new("files"));
    let is_for_ecosl =
        command.get_name() == "run" && files.get_arguments().any(|it| it.get_id() == id);
    match language {
        Language::Spreadsheet => is_for_ecosl,
        // EcoSL's runtime is always a crate, so asking for that is harmless.
        Language::Ecosl if id == "runtime" => {
            matches.get_raw(id).into_iter().flatten().ne(["crate"])
        }
        Language::Ecosl => !is_for_ecosl && !COMMON.contains(&id),
    }
}
