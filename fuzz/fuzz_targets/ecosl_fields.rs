//! Any bytes are refused, or load as a sheet whose every field can be read, that writing and loading again keeps, and
//! that writing in place gives back byte for byte.
#![no_main]

use std::io::sink;
use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sprd_ecosl::{DateOrder, DecimalMark, Delimiter, Job, Outcome, Program};

/// It reads every field in several ways, and writes nothing.
static READER: LazyLock<Program> = LazyLock::new(|| {
    let source = r#"
        group all[1..rows():1..columns()];
        print(count(numbers(all)), min(all));
        for (key = unique(all)) if (countif(all, key) == 0) 1 / 0;
        print(sum(all), unique(date(all)));
        for (name = [1:1..columns()]) if (length(name)) column(name);"#;
    Program::parse("reader.ecosl", source).unwrap()
});

static CHANGER: LazyLock<Program> = LazyLock::new(|| {
    let source = r#"sort([1..4:1..3], 1); [2:2] = "é"; [6:5] = 1.5;"#;
    Program::parse("changer.ecosl", source).unwrap()
});

static NOTHING: LazyLock<Program> = LazyLock::new(|| Program::parse("nothing.ecosl", "").unwrap());

/// With the delimiter and the mark given, a second reading must be the same as the first.
fn settled(csv: &[u8], mark: DecimalMark) -> Job<'_> {
    NOTHING.job().input("fuzz.csv", csv).delimiter(Delimiter::SEMICOLON).decimal(mark).raw_text()
}

fn corner(sheet: &Outcome) -> Vec<(String, Option<f64>)> {
    let cells = (1..9).flat_map(|row| (1..9).map(move |column| (row, column)));
    cells.map(|(row, column)| (sheet.text(row, column), sheet.number(row, column))).collect()
}

fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = READER.job().input("fuzz.csv", bytes).dates(DateOrder::DayFirst).run(sink())
    {
        let error = error.to_string();
        assert!(error.starts_with("cannot load") || error.contains("too large"), "{error}");
    }
    if let Ok(sheet) = NOTHING.job().input("fuzz.csv", bytes).in_place().run(sink()) {
        let mut written = Vec::new();
        sheet.write_csv(&mut written).unwrap();
        assert_eq!(written, bytes);
    }
    // A change may be refused, but must not panic.
    if let Ok(sheet) = CHANGER.job().input("fuzz.csv", bytes).in_place().run(sink()) {
        let _ = sheet.write_csv(sink());
    }
    let mark = if bytes.len().is_multiple_of(2) { DecimalMark::Point } else { DecimalMark::Comma };
    let Ok(sheet) = settled(bytes, mark).run(sink()) else { return };
    let cells = corner(&sheet);
    for (text, number) in &cells {
        assert!(number.is_none_or(f64::is_finite));
        // Rust's own reader is the reference for the spellings that it shares.
        if let (Some(number), Ok(plain), DecimalMark::Point) = (number, text.parse::<f64>(), mark) {
            assert_eq!(*number, plain, "{text}");
        }
    }
    let mut written = Vec::new();
    sheet.write_csv(&mut written).unwrap();
    assert_eq!(corner(&settled(&written, mark).run(sink()).unwrap()), cells);
});
