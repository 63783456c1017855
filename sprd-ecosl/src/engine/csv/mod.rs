//! Reading CSV files as people have them.
//!
//! Bytes are decoded, the delimiter is found, records are split into a [`Table`], and each column
//! is given a decimal mark. A [`field`] is read only when the program uses it.

pub(super) mod date;
mod decode;
pub(super) mod delimiter;
mod encoding;
pub(super) mod field;
mod marks;
mod records;
pub(super) mod scanner;
mod table;

use std::io::Read;

pub use self::date::DateOrder;
pub use self::delimiter::Delimiter;
pub use self::encoding::Encoding;
pub use self::field::DecimalMark;
pub(super) use self::marks::Marks;
use self::scanner::Escape;
pub use self::table::Table;
use super::meter::Charge;
use super::stop::Result;
use crate::report::{Report, printable};

/// What the user has said about the files, in place of what would be worked out from them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dialect {
    pub encoding: Option<Encoding>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<DecimalMark>,
    pub dates: Option<DateOrder>,
}

pub(super) struct Loaded {
    pub table: Table,
    pub marks: Marks,
    pub original: Option<Original>,
    pub warnings: Vec<Report>,
}

/// A file as it was saved, from which it can be written again in its own form.
#[derive(Debug)]
pub(super) struct Original {
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
    pub text: String,
    /// Where in `text` the first record starts.
    pub start: usize,
    _charge: Charge,
}

/// Reads a file. `progress` is told now and then what share of it has been split.
pub(super) fn load(
    name: &str,
    reader: &mut dyn Read,
    dialect: Dialect,
    keeps_original: bool,
    progress: &mut dyn FnMut(f64),
) -> Result<Loaded> {
    let bytes = decode::read(reader)?;
    let mut charge = Charge::default();
    let kept_bytes = keeps_original
        .then(|| charge.add_bytes(bytes.content.len()).map(|()| bytes.content.clone()))
        .transpose()?;
    let decoded = decode::decode(bytes, dialect.encoding, name)?;
    let mut warnings = Vec::from_iter(decoded.warning);

    let text = &decoded.text.content;
    let unmarked = text.trim_start_matches('\u{feff}');
    let declaration = delimiter::declaration(unmarked);
    let records = declaration.map_or(unmarked, |(_, rest)| rest);
    let start = text.len() - records.len();
    let known = dialect.delimiter.or(declaration.map(|(declared, _)| declared));
    let delimiter = known.unwrap_or_else(|| {
        let detected = delimiter::detect(records);
        warnings
            .extend(detected.passed_over.map(|other| one_column(name, detected.delimiter, other)));
        detected.delimiter
    });

    let mut original = None;
    if let Some(bytes) = kept_bytes {
        charge.add_bytes(text.len())?;
        let encoding = decoded.encoding;
        original = Some(Original { bytes, encoding, text: text.clone(), start, _charge: charge });
    }
    let escape = Escape::of(records.as_bytes(), delimiter.0, usize::MAX);
    let mut table = Table::new(name.into(), delimiter, escape);
    warnings.extend(records::split(decoded.text, start, &mut table, progress)?);
    let marks = Marks::new(&table, dialect.decimal)?;
    Ok(Loaded { table, marks, original, warnings })
}

fn one_column(name: &str, used: Delimiter, passed_over: Delimiter) -> Report {
    let [used, other] = [used, passed_over].map(|it| printable(&it.to_string(), 1));
    Report::new(format!(
        "`{name}` is read as one column: its rows have a `{other}`, but its header has none"
    ))
    .help(format!(
        "`--delimiter '{used}'` confirms that, and `--delimiter '{other}'` splits the rows"
    ))
}
