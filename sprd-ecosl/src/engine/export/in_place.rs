//! The only input again, changed in nothing but the fields that the program has changed.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::ISO_2022_JP;

use super::field::{self, Quoting};
use super::splice::Splice;
use crate::engine::area::Position;
use crate::engine::csv::scanner::{Field, Form, Scanner};
use crate::engine::csv::{Original, delimiter};
use crate::engine::sheet::{File, Sheet};
use crate::engine::stop::{Result, Stop};
use crate::engine::value::Value;
use crate::report::{Report, excerpt};

pub(super) fn rewrite(
    sheet: &Sheet,
    original: &Original,
    raw_text: bool,
    max_cells: usize,
) -> Result<Vec<u8>> {
    let form = FileForm::new(&sheet.files()[0], original);
    let rewrite = |declaration: &str| {
        let mut editor = Editor {
            form: &form,
            raw_text,
            spare_fields: max_cells as u64,
            splice: Splice::new(original),
            text: String::new(),
            text_done: 0,
            open_row: None,
            rows: form.height(),
            fields: form.starts.len() as u64,
            mended: Vec::new(),
        };
        editor.replace(original.start..original.start, declaration, None)?;
        sheet.for_each_written(|cell, value| editor.set(cell, value))?;
        editor.finish()
    };
    let (text, bytes) = rewrite("")?;
    let has_declaration =
        |text: &str| delimiter::declaration(text.trim_start_matches('\u{feff}')).is_some();
    if has_declaration(&text) && !has_declaration(&original.text) {
        return rewrite(&format!("sep={}{}", form.file.table.delimiter, form.line_end))
            .map(|(_, bytes)| bytes);
    }
    Ok(bytes)
}

/// Where the fields lie in the original, and how it is written. Unlike the table, it has the empty rows at the end.
struct FileForm<'a> {
    file: &'a File,
    original: &'a Original,
    starts: Vec<u32>,
    /// Row `r` has the fields `rows[r]..rows[r + 1]`.
    rows: Vec<u32>,
    line_end: &'static str,
    /// The fields with a quote out of place.
    malformed: Vec<Range<usize>>,
    /// Whether every filled field is quoted, and every one that is no number.
    quotes_all: bool,
    quotes_strings: bool,
}

impl<'a> FileForm<'a> {
    fn new(file: &'a File, original: &'a Original) -> Self {
        let text = &original.text;
        let mut form = FileForm {
            file,
            original,
            starts: Vec::new(),
            rows: vec![0],
            line_end: if text[..original.start].ends_with("\r\n") { "\r\n" } else { "\n" },
            malformed: Vec::new(),
            quotes_all: file.table.height() > 0,
            quotes_strings: file.table.height() > 0,
        };
        for field in form.scanner(original.start).fields(text.as_bytes()) {
            form.starts.push(field.start as u32);
            if !field.is_well_formed() {
                form.malformed.push(field.range());
            }
            if form.quotes_strings && field.form == Form::Bare && field.start < field.end {
                form.quotes_all = false;
                form.quotes_strings = crate::engine::csv::field::is_number(&text[field.range()]);
            }
            if field.ends_row {
                form.rows.push(form.starts.len() as u32);
                let end =
                    ["\r\n", "\n", "\r"].into_iter().find(|end| text[field.end..].starts_with(end));
                form.line_end = end.unwrap_or(form.line_end);
            }
        }
        form
    }

    fn scanner(&self, start: usize) -> Scanner {
        let table = &self.file.table;
        Scanner::new(self.original.text.as_bytes(), start, table.delimiter.0, table.escape)
    }

    fn height(&self) -> u32 {
        self.rows.len() as u32 - 1
    }

    /// The indexes of a row's fields.
    fn row(&self, row: u32) -> Range<u32> {
        if row < self.height() {
            self.rows[row as usize]..self.rows[row as usize + 1]
        } else {
            0..0
        }
    }

    fn field(&self, index: u32) -> Field {
        let start = self.starts[index as usize] as usize;
        let empty_at_end = Field { start, end: start, form: Form::Bare, ends_row: true };
        self.scanner(start).next(self.original.text.as_bytes()).unwrap_or(empty_at_end)
    }

    /// Whether a field is all that keeps a CR and an LF from being one line end.
    fn divides_line_ends(&self, field: Field) -> bool {
        let text = &self.original.text;
        text[..field.start].ends_with('\r') && text[field.end..].starts_with('\n')
    }

    fn ends_with_line_end(&self) -> bool {
        self.original.text.ends_with(['\n', '\r'])
            || self.original.text.trim_start_matches('\u{feff}').is_empty()
    }
}

/// Takes the written cells row by row.
struct Editor<'a> {
    form: &'a FileForm<'a>,
    raw_text: bool,
    /// How many more may be added.
    spare_fields: u64,
    splice: Splice<'a>,
    /// What the spliced bytes say, and how much of the original's text that covers.
    text: String,
    text_done: usize,
    /// The last row that has been lengthened or added, and its number of fields.
    open_row: Option<(u32, u32)>,
    /// The size of the result.
    rows: u32,
    fields: u64,
    /// Where the malformed fields started that have been replaced, in order.
    mended: Vec<usize>,
}

impl Editor<'_> {
    fn set(&mut self, cell: Position, value: &Value) -> Result<()> {
        let (Some(row), Some(column)) = (cell.row.checked_sub(1), cell.column.checked_sub(1))
        else {
            return Err(Stop::new(format!("a file has no place for {cell}: it starts at [1:1]")));
        };
        let File { table, marks, .. } = self.form.file;
        let text = field::text(value, || marks.for_writing(table, column));
        let before = if row < table.height() { table.text_at(row, column) } else { "" };
        let is_unmoved = |own: u32| self.form.row(row).nth(column as usize) == Some(own);
        if text == before || matches!(value, Value::Field(_, index, _) if is_unmoved(*index)) {
            return Ok(());
        }
        let indexes = self.form.row(row);
        let replaced = indexes.clone().nth(column as usize).map(|index| self.form.field(index));
        let is_alone = column == 0
            && if row < self.form.height() { indexes.len() == 1 } else { table.width() <= 1 };
        let field = self.spell(value, text, replaced, is_alone);
        match replaced {
            Some(replaced) => {
                if !replaced.is_well_formed() {
                    self.mended.push(replaced.start);
                }
                self.replace(replaced.range(), &field, Some(cell))
            }
            None => {
                let end = self.make_room(row, column)?;
                self.replace(end..end, &field, Some(cell))
            }
        }
    }

    fn spell(
        &self,
        value: &Value,
        text: Cow<str>,
        replaced: Option<Field>,
        is_alone: bool,
    ) -> String {
        let FileForm { file, original, .. } = self.form;
        // A field that has only been moved, as by `sort`, is the file's own text, unless that could pass for a byte order mark.
        if let Value::Field(_, index, _) = value
            && let moved = self.form.field(*index)
            && moved.is_well_formed()
            && !original.text[moved.range()].starts_with('\u{feff}')
        {
            return original.text[moved.range()].into();
        }
        let text = if self.raw_text { text } else { field::guarded(value, text) };
        let is_string = !crate::engine::csv::field::is_number(&text);
        let is_forced = match replaced.filter(|field| field.start < field.end) {
            Some(field) if text.is_empty() && self.form.divides_line_ends(field) => true,
            Some(field) => matches!(field.form, Form::Quoted { .. }),
            None => self.form.quotes_all || (self.form.quotes_strings && is_string),
        };
        let mut field = String::new();
        let quoting = Quoting {
            delimiter: file.table.delimiter,
            escape: file.table.escape,
            hides_candidates: is_alone,
        };
        quoting.push(&text, is_forced, &mut field);
        field
    }

    /// Adds the line ends and delimiters that lead up to a new field, and gives their place in the original.
    fn make_room(&mut self, row: u32, column: u32) -> Result<usize> {
        let form = self.form;
        let end = match form.row(row).last() {
            Some(last) => form.field(last).end,
            None => form.original.text.len(),
        };
        while self.rows <= row {
            self.add_row()?;
            self.spend(
                u64::from(row + 1 - self.rows) * u64::from(form.file.table.width().max(1)),
                false,
            )?;
        }
        let width = self
            .open_row
            .filter(|open| open.0 == row)
            .map_or(form.row(row).len() as u32, |open| open.1);
        self.pad(end, column + 1 - width)?;
        self.open_row = Some((row, column + 1));
        Ok(end)
    }

    fn add_row(&mut self) -> Result<()> {
        let end = self.form.original.text.len();
        if self.fill_added_row()? || !self.form.ends_with_line_end() {
            self.replace(end..end, self.form.line_end, None)?;
        }
        self.spend(1, true)?;
        self.open_row = Some((self.rows, 1));
        self.rows += 1;
        Ok(())
    }

    /// Makes the last row as wide as the file, and says whether it is one that has been added.
    fn fill_added_row(&mut self) -> Result<bool> {
        let Some((_, width)) = self.open_row.filter(|&(row, _)| row >= self.form.height()) else {
            return Ok(false);
        };
        self.pad(
            self.form.original.text.len(),
            self.form.file.table.width().saturating_sub(width),
        )?;
        Ok(true)
    }

    fn pad(&mut self, at: usize, fields: u32) -> Result<()> {
        self.spend(fields.into(), true)?;
        self.replace(
            at..at,
            &self.form.file.table.delimiter.to_string().repeat(fields as usize),
            None,
        )
    }

    /// Checks that so many fields may be added, and counts them if they are added now.
    fn spend(&mut self, fields: u64, is_now: bool) -> Result<()> {
        if fields > self.spare_fields {
            return Err(Stop::new(
                "the new rows and columns pass the limit on cells that `--max-cells` sets",
            ));
        }
        if is_now {
            self.spare_fields -= fields;
            self.fields += fields;
        }
        Ok(())
    }

    fn replace(&mut self, old: Range<usize>, new: &str, cell: Option<Position>) -> Result<()> {
        let Original { text, encoding, .. } = self.form.original;
        let name = &self.form.file.table.name;
        if old.is_empty() && new.is_empty() {
            return Ok(());
        }
        // Its bytes mean different things in different places.
        if encoding.0 == ISO_2022_JP {
            return Err(Stop::new(format!("cannot change `{name}` in place: it is {encoding}")));
        }
        self.text.extend([&text[self.text_done..old.start], new]);
        self.text_done = old.end;
        self.splice.copy_to(old.start);
        self.splice.skip_to(old.end);
        self.splice.insert(new).map_err(|character| {
            let character = excerpt(&character.to_string());
            let cell = cell.map(|cell| format!(" of cell {cell}")).unwrap_or_default();
            Report::new(format!("`{name}` is {encoding}, which lacks the `{character}`{cell}"))
                .help("`--output` writes UTF-8, which has every character")
                .into()
        })
    }

    fn finish(mut self) -> Result<(String, Vec<u8>)> {
        let FileForm { file, original, line_end, .. } = self.form;
        let end = original.text.len();
        if self.fill_added_row()? && self.form.ends_with_line_end() {
            self.replace(end..end, line_end, None)?;
        }
        self.text.push_str(&original.text[self.text_done..]);
        self.splice.bytes.extend_from_slice(self.splice.rest());
        if !self.form.malformed.is_empty() && !self.reads_back() {
            let message = format!(
                "after these changes, a stray quote in `{}` would swallow other fields",
                file.table.name
            );
            return Err(Report::new(message)
                .help("mend that quote, or write a new file with `--output`")
                .into());
        }
        Ok((self.text, self.splice.bytes))
    }

    /// Whether the result splits as intended. How a stray quote is read depends on the next quote after it.
    fn reads_back(&self) -> bool {
        let FileForm { file, original, malformed, .. } = self.form;
        let kept =
            malformed.iter().filter(|field| self.mended.binary_search(&field.start).is_err());
        let mut expected = kept.map(|field| &original.text[field.clone()]);

        let unmarked = self.text.trim_start_matches('\u{feff}');
        let records = delimiter::declaration(unmarked).map_or(unmarked, |(_, rest)| rest);
        let scanner =
            Scanner::new(records.as_bytes(), 0, file.table.delimiter.0, file.table.escape);
        let mut fields = 0;
        for field in scanner.fields(records.as_bytes()) {
            fields += 1;
            let is_intended = field.is_well_formed()
                || (field.form != Form::Unclosed
                    && expected.next() == Some(&records[field.range()]));
            if !is_intended {
                return false;
            }
        }
        fields == self.fields && expected.next().is_none()
    }
}
