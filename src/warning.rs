//! What is suspect but stops nothing.

use std::fmt;

use sprd_runtime::coord::Coord;
use sprd_runtime::syntax::{self, Sheet};

/// A write that could not be made, or something suspect in a source. `Display` says what and where.
///
/// ```
/// let mut sheet = sprd::sprd! { S(1,1): "here" <= 5 }.instance()?;
/// sheet.run()?;
/// let warnings = sheet.take_warnings();
/// assert_eq!(warnings[0].cell(), Some((1, 1)));
/// assert!(warnings[0].to_string().contains("not a coordinate"));
/// # Ok::<(), sprd::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    cell: Option<Coord>,
    message: String,
}

impl Warning {
    /// The coordinate of the cell that it is about, if it is about one.
    #[must_use]
    pub fn cell(&self) -> Option<(i64, i64)> {
        self.cell.map(|Coord { x, y }| (x, y))
    }

    pub(crate) fn new(cell: Option<Coord>, message: impl fmt::Display) -> Warning {
        Warning { cell, message: message.to_string() }
    }

    /// The warnings about a source, which came from `file` if there is one.
    pub(crate) fn about(sheet: &Sheet<'_>, file: Option<&str>) -> Vec<Warning> {
        // They are in order, so each count of lines goes on from the last.
        let mut line = 1;
        let mut counted = 0;
        let warnings = sheet.warnings.iter().map(|warning| {
            let start = warning.later.start;
            line += syntax::line_and_column(&sheet.source[counted..], start - counted).0 - 1;
            counted = start;
            let place =
                file.map_or_else(|| format!("line {line}"), |file| format!("{file}:{line}"));
            Warning::new(Some(warning.coord), format_args!("{place}: {warning}"))
        });
        warnings.collect()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
