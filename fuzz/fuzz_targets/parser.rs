//! Any bytes give either errors that point into the source, or cells whose text parses back to the same cells.
#![no_main]

use libfuzzer_sys::fuzz_target;
use sprd_runtime::cell::Cell;
use sprd_runtime::syntax::{self, CellParser};

fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = syntax::decode(bytes) else { return };
    let source = &*decoded.text;
    let as_written_by_f = CellParser::default().parse(source).ok();
    match syntax::parse(source) {
        Ok(sheet) => {
            let is_one_cell = sheet.entries.len() == 1 && sheet.warnings.is_empty();
            assert_eq!(as_written_by_f, is_one_cell.then(|| sheet.entries[0].cell.clone()));
            for entry in &sheet.entries {
                let text = entry.cell.line(entry.coord).to_string();
                let again = syntax::parse(&text).unwrap().entries.remove(0);
                assert_eq!((again.coord, &again.cell), (entry.coord, &entry.cell));
                let tokens =
                    if let Cell::Code(code) = &entry.cell { code.tokens().len() } else { 1 };
                assert_eq!(sheet.token_spans(entry).len(), tokens);
                assert!(sheet.label(entry).is_none_or(|label| !label.contains(['\r', '\n'])));
            }
        }
        Err(errors) => {
            assert_eq!(as_written_by_f, None);
            for error in errors {
                let line = syntax::line_around(source, error.span.start);
                assert!(source.get(error.span.clone()).is_some() && error.span.end <= line.end);
                assert!(!format!("{error} {:?}", error.help()).contains(char::is_control));
            }
        }
    }
});
