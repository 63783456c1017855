//! The options that several commands share. Each command declares its own beside its code.

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use sprd_runtime::limits::Limits;
use sprd_runtime::number::Style;
use sprd_runtime::standalone::{Options, parse_bytes, parse_cells, parse_ticks};
use sprd_terminal::failure::Result;

use crate::ecosl::language::Language;
use crate::source::Source;

/// So many can be analysed in 4 GB.
const DEFAULT_TOKENS: usize = 12_000_000;

// Which program, and how to read it.
#[derive(Args)]
pub struct SourceArguments {
    /// The program, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The program's language [default: ecosl if FILE ends in .ecosl]
    #[arg(long, value_enum, ignore_case = true)]
    language: Option<Language>,
    /// How numbers and tuples look as text
    #[arg(long, value_enum, default_value = "default")]
    style: StyleName,
    /// The most bytes of source
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes, default_value = "64MiB")]
    max_source: usize,
    /// The most tokens in a SPREADSHEET program [default: 12000000; no limit for the interpreter]
    #[arg(long, value_name = "COUNT", value_parser = parse_cells)]
    max_tokens: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum StyleName {
    /// 3 and (1,2.5)
    Default,
    /// 3.0 and (1.0, 2.5), as the Python interpreter prints them
    Reference,
}

impl SourceArguments {
    pub fn read(&self) -> Result<Source> {
        self.read_within(self.max_tokens.unwrap_or(DEFAULT_TOKENS))
    }

    /// Interpreting takes a fraction of the memory that the analysis does.
    pub fn read_to_interpret(&self) -> Result<Source> {
        self.read_within(self.max_tokens.unwrap_or(usize::MAX))
    }

    fn read_within(&self, most_tokens: usize) -> Result<Source> {
        Ok(Source::read(&self.file, self.max_source)?.with_most_tokens(most_tokens))
    }

    pub fn is_ecosl(&self) -> bool {
        Language::of(&self.file, self.language) == Language::Ecosl
    }

    pub fn style(&self) -> Style {
        match self.style {
            StyleName::Default => Style::Default,
            StyleName::Reference => Style::Reference,
        }
    }
}

// The options that a generated executable takes too.
#[derive(Args)]
pub struct RunArguments {
    /// Stop at a write that cannot be made, instead of warning
    #[arg(long)]
    strict: bool,
    /// Fail if the program has not halted after this many ticks
    #[arg(long, value_name = "COUNT", value_parser = parse_ticks)]
    max_ticks: Option<u64>,
    /// The most cells in the grid [default: 16777216; in EcoSL 100000000]
    #[arg(long, value_name = "COUNT", value_parser = parse_cells)]
    max_cells: Option<usize>,
    /// The most bytes in one string [default: 256MiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    max_string: Option<usize>,
    /// The most bytes in all strings, formulas and cells [default: 2GiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    max_memory: Option<usize>,
}

impl RunArguments {
    pub fn ecosl_limits(&self) -> sprd_ecosl::command::Limits {
        let RunArguments { max_cells, max_string, max_memory, .. } = *self;
        sprd_ecosl::command::Limits { max_cells, max_string, max_memory }
    }

    pub fn options(&self) -> Options {
        let limits = Limits {
            ticks: self.max_ticks,
            cells: self.max_cells.unwrap_or(Limits::DEFAULT.cells),
            string: self.max_string.unwrap_or(Limits::DEFAULT.string),
            memory: self.max_memory.unwrap_or(Limits::DEFAULT.memory),
        };
        Options { strict: self.strict, stats: false, limits }
    }
}
