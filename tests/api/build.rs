//! What `sprd::build` refuses and warns about. `tests/consumers` compiles what it writes.

use std::fs;
use std::path::Path;

use sprd::ErrorKind;
use sprd::build::{Options, transpile};

const GOOD: &str = "tests/api/sheets/utf8.sprd";

#[test]
fn a_bad_source_names_its_file_and_leaves_the_destination() {
    let destination = Path::new(env!("CARGO_TARGET_TMPDIR")).join("kept.rs");
    fs::write(&destination, "before").unwrap();
    let cases = [
        ("mistake", ErrorKind::Syntax, "tests/ui/sheets/mistake.sprd:3:17: `+` takes 2 operands"),
        ("half_a_character", ErrorKind::Syntax, "half_a_character.sprd:1:9: malformed UTF-16"),
        ("missing", ErrorKind::Input, "cannot read `tests/ui/sheets/missing.sprd`"),
    ];
    for (name, kind, words) in cases {
        let error = transpile(format!("tests/ui/sheets/{name}.sprd"), &destination).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
    }
    let error = Options::new().crate_path("my-crate").transpile(GOOD, &destination).unwrap_err();
    assert_eq!(error.to_string(), "`my-crate` is not a path");
    assert_eq!(fs::read_to_string(destination).unwrap(), "before");
}

#[test]
fn a_bad_destination_is_an_error_and_the_source_is_never_overwritten() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let source = folder.join("source.sprd");
    fs::write(&source, "V(0,0): 1").unwrap();
    for destination in [folder.join("./source.sprd"), folder.join("missing/a.rs"), folder.into()] {
        assert_eq!(transpile(&source, destination).unwrap_err().kind(), ErrorKind::Output);
    }
    assert_eq!(fs::read_to_string(source).unwrap(), "V(0,0): 1");
}

#[test]
fn warnings_name_the_file() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let source = folder.join("suspect.sprd");
    fs::write(&source, b"V(1,0): 1\nV(1,0): 1 \xa3").unwrap();
    let warnings = transpile(&source, folder.join("suspect.rs")).unwrap();
    let [encoding, again] = &warnings[..] else { panic!("{warnings:?}") };
    assert!(encoding.to_string().contains("suspect.sprd: the file is not UTF-8"), "{encoding}");
    assert!(again.to_string().contains("suspect.sprd:2: (1,0) is defined again"), "{again}");
}

#[test]
fn the_warnings_of_check_come_only_when_asked_for() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let source = folder.join("transposed.sprd");
    let destination = folder.join("transposed.rs");
    fs::write(&source, "V(1,2): 3\nV(0,0): (2,1) $ 1 +").unwrap();
    assert_eq!(transpile(&source, &destination).unwrap(), []);
    let warnings = Options::new().warnings(true).transpile(&source, &destination).unwrap();
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert!(warning.to_string().contains("transposed.sprd:2:9: "), "{warning}");
    assert_eq!(warning.cell(), Some((0, 0)));
}

#[test]
fn a_model_needs_no_output_and_no_reader_of_its_results() {
    let model = "
        V(1,0): 1                 // qty
        V(2,0): (1,0) $ 4 *       // net
        V(3,0): (2,0) $ 0.2 *     // tax
        V(4,0): (2,0) $ 0.1 *     // fee
        V(2,1): (3,0) $ (4,0) $ + // extras
    ";
    let cases = [
        (model.to_owned(), None),
        (model.to_owned() + "V(5,5): (0,2) $ 1 +", Some("no line defines (0,2)")),
        (model.to_owned() + "V(0,0): 1", Some("no formula names this cell")),
        ("V(1,0): 1".to_owned(), Some("can print nothing")),
    ];
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let source = folder.join("model.sprd");
    for (text, expected) in cases {
        fs::write(&source, &text).unwrap();
        let warnings = Options::new().warnings(true).transpile(&source, folder.join("model.rs"));
        match (&warnings.unwrap()[..], expected) {
            ([], None) => {}
            ([warning], Some(words)) if warning.to_string().contains(words) => {}
            (warnings, _) => panic!("{text}: {warnings:?}"),
        }
    }
}
