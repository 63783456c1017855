//! The options of a run.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueHint};
use sprd_runtime::standalone::{parse_bytes, parse_cells};

use crate::{DateOrder, DecimalMark, Delimiter, Encoding};

/// An EcoSL program. It loads CSV files into a sheet, and works on that
#[derive(Parser)]
#[command(args_override_self = true)]
pub(super) struct CommandLine {
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub limits: Limits,
    /// Print the licences of the fonts in this program
    #[arg(long)]
    pub licenses: bool,
}

// What a run reads and writes. (A doc comment here would become the command's description.)
#[allow(missing_docs)]
#[derive(Args, Default, PartialEq)]
pub struct Files {
    /// The files to load, each below the one before; - is standard input
    #[arg(value_name = "FILE.csv", value_hint = ValueHint::FilePath)]
    pub(super) inputs: Vec<PathBuf>,
    /// Write the sheet here if the program ends without error; - is standard output
    #[arg(short, long, value_name = "FILE.csv", value_hint = ValueHint::FilePath)]
    pub(super) output: Option<PathBuf>,
    /// Rewrite the only input in its own form, if the program ends without error
    #[arg(long, conflicts_with = "output")]
    pub(super) in_place: bool,
    /// Draw graphs in this .svg or .png file instead of as text
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(GraphFile::new))]
    pub(super) graph: Option<GraphFile>,
    /// Give `param("NAME")` a value; it may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = parameter)]
    pub(super) parameters: Vec<(String, String)>,
    /// The encoding of inputs without a byte order mark [default: UTF-8, or else a guess]
    #[arg(long, value_name = "LABEL")]
    pub(super) encoding: Option<Encoding>,
    /// The character between fields, or `tab` [default: found from each file]
    #[arg(long, value_name = "C")]
    pub(super) delimiter: Option<Delimiter>,
    /// The decimal mark of input and output [default: found from each column]
    #[arg(long, value_name = "MARK", value_parser = decimal_mark())]
    pub(super) decimal: Option<DecimalMark>,
    /// Whether the day or the month comes first in 1/2/2026 [default: found from each column]
    #[arg(long, value_name = "ORDER", value_parser = date_order())]
    pub(super) dates: Option<DateOrder>,
    /// Write no ' before text that a spreadsheet would take for a formula
    #[arg(long)]
    pub(super) raw_text: bool,
}

#[allow(missing_docs)]
#[derive(Args, Clone, Copy)]
pub struct Limits {
    /// The most cells that are set or listed in groups [default: 100000000]
    #[arg(long, value_name = "COUNT", value_parser = parse_cells)]
    pub max_cells: Option<usize>,
    /// The most bytes in one string [default: 256MiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    pub max_string: Option<usize>,
    /// The most bytes in all files, cells, strings and groups [default: 2GiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    pub max_memory: Option<usize>,
}

fn decimal_mark() -> impl TypedValueParser<Value = DecimalMark> {
    PossibleValuesParser::new(["point", "comma"])
        .map(|name| if name == "point" { DecimalMark::Point } else { DecimalMark::Comma })
}

fn date_order() -> impl TypedValueParser<Value = DateOrder> {
    PossibleValuesParser::new(["dmy", "mdy"])
        .map(|name| if name == "dmy" { DateOrder::DayFirst } else { DateOrder::MonthFirst })
}

fn parameter(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').filter(|(name, _)| !name.is_empty()).ok_or("expected NAME=VALUE")?;
    Ok((name.into(), value.into()))
}

impl Files {
    /// The files that a run may replace.
    pub fn written(&self) -> impl Iterator<Item = &PathBuf> {
        let inputs = self.inputs.iter().filter(|_| self.in_place);
        inputs.chain(&self.output).chain(self.graph.iter().map(|graph| &graph.path))
    }

    /// The command line that asks a transpiled program for the same run.
    pub fn to_arguments(&self, limits: Limits) -> Vec<OsString> {
        let mark = |mark| if mark == DecimalMark::Point { "point" } else { "comma" };
        let order = |order| if order == DateOrder::DayFirst { "dmy" } else { "mdy" };
        let text = |limit: Option<usize>| limit.map(|limit| limit.to_string().into());
        let options: [(_, Option<OsString>); _] = [
            ("--output=", self.output.as_ref().map(Into::into)),
            ("--graph=", self.graph.as_ref().map(|graph| (&graph.path).into())),
            ("--delimiter=", self.delimiter.map(|delimiter| delimiter.to_string().into())),
            ("--decimal=", self.decimal.map(|decimal| mark(decimal).into())),
            ("--encoding=", self.encoding.map(|encoding| encoding.to_string().into())),
            ("--dates=", self.dates.map(|dates| order(dates).into())),
            ("--in-place", self.in_place.then(OsString::new)),
            ("--raw-text", self.raw_text.then(OsString::new)),
            ("--max-cells=", text(limits.max_cells)),
            ("--max-string=", text(limits.max_string)),
            ("--max-memory=", text(limits.max_memory)),
            ("--", Some(OsString::new())),
        ];
        let given = options.into_iter().filter_map(|(name, value)| Some([name.into(), value?]));
        let parameters =
            self.parameters.iter().map(|(name, value)| format!("--set={name}={value}").into());
        parameters
            .chain(given.map(OsString::from_iter))
            .chain(self.inputs.iter().map(Into::into))
            .collect()
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct GraphFile {
    pub path: PathBuf,
    pub is_png: bool,
}

impl GraphFile {
    fn new(path: PathBuf) -> Result<GraphFile, &'static str> {
        let is = |format| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(format));
        match (is("png"), is("svg")) {
            (false, false) => Err("the name must end in .svg or .png"),
            (is_png, _) => Ok(GraphFile { path, is_png }),
        }
    }

    /// `name.svg` for the first graph, `name-2.svg` for the second.
    pub fn numbered(&self, number: u64) -> PathBuf {
        let (Some(stem), Some(extension), 2..) =
            (self.path.file_stem(), self.path.extension(), number)
        else {
            return self.path.clone();
        };
        let suffix = OsString::from(format!("-{number}."));
        self.path.with_file_name(OsString::from_iter([stem, &suffix, extension]))
    }
}
