//! The command line of a generated executable.

use std::ffi::OsString;

use super::super::limits::Limits;
use super::super::syntax::Printable;
use super::quantity::{QuantityError, parse_bytes, parse_cells, parse_ticks};

pub(super) const HELP: &str = concat!(
    "Options:\n",
    "      --strict             Stop at a write that cannot be made, instead of warning\n",
    "      --stats              Report on standard error how the ticks were run\n",
    "      --max-ticks <COUNT>  Fail if the program has not halted after this many ticks\n",
    "      --max-cells <COUNT>  The most cells in the grid [default: 16777216]\n",
    "      --max-string <SIZE>  The most bytes in one string [default: 256MiB]\n",
    "      --max-memory <SIZE>  The most bytes in all strings, formulas and cells [default: 2GiB]\n",
    "  -h, --help               Print help\n",
);

/// How to run a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub strict: bool,
    pub stats: bool,
    pub limits: Limits,
}

impl Options {
    /// The arguments that ask a generated executable for these options.
    pub fn to_arguments(self) -> Vec<String> {
        let Limits { ticks, cells, string, memory } = self.limits;
        let mut arguments = vec![
            format!("--max-cells={}", cells),
            format!("--max-string={}", string),
            format!("--max-memory={}", memory),
        ];
        arguments.extend(ticks.map(|ticks| format!("--max-ticks={}", ticks)));
        arguments.extend(self.strict.then(|| "--strict".to_owned()));
        arguments.extend(self.stats.then(|| "--stats".to_owned()));
        arguments
    }
}

/// What a command line asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Run(Options),
    Help,
}

/// Gives the limits with one of them read from an option's value.
type SetLimit = fn(Limits, &str) -> Result<Limits, QuantityError>;

impl Request {
    /// Reads the arguments after the executable's name. Of a repeated option the last counts.
    pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Request, String> {
        let mut arguments = arguments.map(|argument| argument.to_string_lossy().into_owned());
        let mut options = Options::default();
        while let Some(argument) = arguments.next() {
            let (flag, attached) = match argument.split_once('=') {
                Some((flag, value)) => (flag, Some(value.to_owned())),
                None => (&*argument, None),
            };
            let set: SetLimit = match (flag, &attached) {
                ("-h" | "--help", None) => return Ok(Request::Help),
                ("--strict", None) => {
                    options.strict = true;
                    continue;
                }
                ("--stats", None) => {
                    options.stats = true;
                    continue;
                }
                ("--max-ticks", _) => {
                    |old, text| Ok(Limits { ticks: Some(parse_ticks(text)?), ..old })
                }
                ("--max-cells", _) => |old, text| Ok(Limits { cells: parse_cells(text)?, ..old }),
                ("--max-string", _) => |old, text| Ok(Limits { string: parse_bytes(text)?, ..old }),
                ("--max-memory", _) => |old, text| Ok(Limits { memory: parse_bytes(text)?, ..old }),
                ("--style" | "--max-source" | "--max-tokens", _) => {
                    return Err(format!(
                        "'{}' is an option of sprd-transpile, not of the program that it built",
                        flag
                    ));
                }
                _ if !flag.starts_with('-') => {
                    return Err(format!(
                        "unexpected argument '{0}': the program reads standard input, as in '< {0}'",
                        Printable(&argument)
                    ));
                }
                _ => return Err(format!("unexpected argument '{}'", Printable(&argument))),
            };
            let value = attached
                .or_else(|| arguments.next())
                .ok_or_else(|| format!("a value is required for '{}'", flag))?;
            options.limits = set(options.limits, &value).map_err(|why| {
                format!("invalid value '{}' for '{}': {}", Printable(&value), flag, why)
            })?;
        }
        Ok(Request::Run(options))
    }
}
