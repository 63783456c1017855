//! Strings that a program builds.

use super::{Cursor, Value};
use crate::engine::meter::{self, Charge};
use crate::engine::sheet::Sheet;
use crate::engine::stop::Result;

/// A string that counts against the limits as it grows.
#[derive(Debug)]
pub struct Text {
    string: String,
    charge: Charge,
}

impl Text {
    /// What the allocator spends on a shared string beyond its bytes.
    const OVERHEAD: usize = size_of::<Text>() + 48;

    pub(crate) fn new(start: &str) -> Result<Text> {
        let mut text = Text { string: String::new(), charge: Charge::default() };
        text.charge.add_bytes(Text::OVERHEAD)?;
        text.push(start)?;
        Ok(text)
    }

    /// A string of the source, to which the limits do not apply.
    pub(crate) fn literal(string: &str) -> Text {
        Text { string: string.into(), charge: Charge::default() }
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        &self.string
    }

    pub(crate) fn push(&mut self, more: &str) -> Result<()> {
        let (length, capacity) = (self.string.len(), self.string.capacity());
        let needed = length + more.len();
        meter::allow_string(needed as u64)?;
        if needed > capacity {
            let grown = meter::grown(capacity, needed, 1);
            self.charge.add_bytes(grown - capacity)?;
            self.string.try_reserve_exact(grown - length).map_err(|_| meter::out_of_memory())?;
        }
        self.string.push_str(more);
        Ok(())
    }

    /// The text of any value: for a group, its members joined by commas.
    pub(in crate::engine) fn of(value: &Value, sheet: &Sheet) -> Result<Text> {
        const SEPARATOR: &str = ", ";
        let Value::Group(group) = value else { return Text::new(&value.text()) };
        meter::allow_string(group.len().saturating_sub(1).saturating_mul(SEPARATOR.len() as u64))?;
        let (mut text, mut cursor) = (Text::new("")?, Cursor::default());
        for index in 0..group.len() {
            if index > 0 {
                text.push(SEPARATOR)?;
            }
            text.push(&group.item(&mut cursor, index).read(sheet).text())?;
        }
        Ok(text)
    }
}
