//! Cells by label, and by row, column and rectangle.

use sprd::{Error, ErrorKind, Instance, Limits, Program, Value};

use crate::{both_engines, lines};

fn order() -> [Program; 2] {
    both_engines!(
        "V(1,0): 2                 // qty
        V(2,0): 1.5                //   unit price  
        V(3,0): (1,0) $ (2,0) $ *  /// total
        V(4,0): 'a // b'
        V(5,0): 0.2                // rate
        V(5,1): 0.1                // rate
        V(6,0): 0                  // rates
        V(7,0): 0                  // replaced
        V(8,0): 0                  // größe"
    )
}

fn numbers(values: impl Iterator<Item = Result<Value, Error>>) -> Vec<Option<f64>> {
    values.map(|value| value.unwrap().as_number()).collect()
}

#[test]
fn a_label_stays_with_its_place() {
    for program in order() {
        let mut sheet = program.instance().unwrap();
        sheet.set_named("qty", 3).unwrap();
        assert_eq!(sheet.get_named("total").unwrap(), 4.5.into());
        sheet.clear_named("unit price").unwrap();
        assert_eq!(sheet.get_named("total").unwrap(), Value::None);
        sheet.set(program.locate("unit price").unwrap(), 10).unwrap();
        sheet.set_line("V(7,0): (3,0) $ // another").unwrap();
        assert_eq!(sheet.get_named("replaced").unwrap(), 30.into());
        let cells: Vec<_> = sheet.cells().take(4).collect();
        let labels: Vec<_> = cells.iter().map(sprd::Cell::label).collect();
        assert_eq!(labels, [Some("qty"), Some("unit price"), Some("total"), None]);
    }
}

#[test]
fn comments_among_rust_code_are_labels() {
    let program = sprd::sprd! {
        // not a label
        V(1,0): 1 // first
        V(2,0): "//" // the second
    };
    assert_eq!(program.locate("first").unwrap(), (1, 0));
    assert_eq!(program.locate("the second").unwrap(), (2, 0));
    assert!(program.locate("not a label").is_err());
}

#[test]
fn an_unknown_label_lists_the_near_ones() {
    let cases = [
        ("qyt", "the nearest is `qty`"),
        ("Total", "the nearest is `total`"),
        (" total", "the nearest is `total`"),
        ("price", "the nearest is `unit price`"),
        ("grand total", "the nearest is `total`"),
        ("rat", "the nearest are `rate` and `rates`"),
        ("große", "the nearest is `größe`"),
        ("vat id", "the program has `größe`, `qty`, `rate`, `rates`, `replaced` and 2 more"),
    ];
    for program in order() {
        let mut sheet = program.instance().unwrap();
        let before = lines(&sheet);
        for (label, hint) in cases {
            let error = sheet.set_named(label, 1).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::UnknownLabel);
            assert_eq!(error.to_string(), format!("no cell has the label `{label}`; {hint}"));
        }
        assert_eq!(lines(&sheet), before);
    }
    let error = Program::parse("V(1,0): 1").unwrap().locate("x").unwrap_err();
    assert!(error.to_string().contains("the program has none"), "{error}");
}

#[test]
fn a_label_of_several_cells_lists_them() {
    for program in order() {
        let error = program.instance().unwrap().clear_named("rate").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::AmbiguousLabel);
        assert_eq!(
            error.to_string(),
            "2 cells have the label `rate`: (5,0) and (5,1); the nearest is `rates`"
        );
    }
}

#[test]
fn a_range_reads_back_as_it_was_set() {
    for program in both_engines!("V(3,1): (1,1) $ (2,2) $ +") {
        let mut sheet = program.instance().unwrap();
        sheet.set_rectangle((1, 1), [vec![1, 2], vec![3, 4, 5]]).unwrap();
        sheet.set_column((-1, 1), (7..9).map(f64::from)).unwrap();
        sheet.set_row((-1, 3), [9_u64]).unwrap();
        assert_eq!(numbers(sheet.get_row((0, 1), 4)), [None, Some(1.0), Some(2.0), Some(5.0)]);
        assert_eq!(numbers(sheet.get_column((-1, 1), 3)), [7.0, 8.0, 9.0].map(Some));
        let rows: Vec<_> = sheet.get_rectangle((2, 1), 2, 2).map(numbers).collect();
        assert_eq!(rows, [[2.0, 5.0].map(Some), [4.0, 5.0].map(Some)]);
        assert_eq!(numbers(sheet.get_row((i64::MAX, 0), 2)), [None, None]);
    }
}

#[test]
fn a_refused_range_changes_nothing() {
    type Edit = fn(&mut Instance) -> Result<(), Error>;
    let cases: [(Edit, &str); 4] = [
        (|sheet| sheet.set_row((1, 0), [1, u64::MAX]), "(2,0): 18446744073709551615 is more"),
        (|sheet| sheet.set_column((1, 0), ["a", "eleven long"]), "(1,1): a string"),
        (|sheet| sheet.set_row((1 << 53, 0), [1, 2]), "9007199254740993 is more"),
        (|sheet| sheet.set_column((1, 0), std::iter::repeat(0)), "100 cells"),
    ];
    let limits = Limits::new().max_string(10).max_cells(100);
    let mut sheet = sprd::sprd! { V(1,0): 5 }.with_limits(limits).instance().unwrap();
    for (edit, words) in cases {
        let error = edit(&mut sheet).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(lines(&sheet), ["V(1,0): 5"]);
    }
}
