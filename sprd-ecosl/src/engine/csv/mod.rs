//! CSV files as people have them, in and out.
//!
//! Bytes are decoded, the delimiter is found, records are split into a [`Table`], and each column
//! is given a decimal mark. A [`field`] is read only when the program uses it.

mod decode;
mod delimiter;
pub(super) mod field;
pub(super) mod header;
mod marks;
mod records;
mod table;
mod write;

use std::io::Read;

pub use self::delimiter::Delimiter;
pub use self::field::DecimalMark;
pub use self::table::Table;
pub(super) use self::write::Export;
use super::sheet::Sheet;
use super::stop::Result;
use crate::report::Report;

/// What the user has said about the files, in place of what would be worked out from them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dialect {
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<DecimalMark>,
}

/// Reads a file into the sheet, and gives the warnings about it.
///
/// `progress` is told now and then what share of the file has been split.
pub(super) fn load(
    sheet: &mut Sheet,
    name: &str,
    reader: &mut dyn Read,
    dialect: Dialect,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<Report>> {
    let decoded = decode::read(reader)?;
    let (declared, text) = delimiter::split_declaration(decoded.text());
    let delimiter = dialect.delimiter.or(declared).unwrap_or_else(|| delimiter::detect(text));
    let mut table = Table::new(name.into(), delimiter, 1 + usize::from(declared.is_some()));
    records::split(text, &mut table, &mut |done| progress(done as f64 / text.len() as f64))?;
    drop(decoded);
    let doubts = marks::assign(&mut table, dialect.decimal)?;
    let file = sheet.stack(table)?;
    Ok(doubts.into_iter().map(|doubt| doubt.report(file)).collect())
}
