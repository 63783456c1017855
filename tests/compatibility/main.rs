//! Uses the whole public API of `sprd`, as a caller of the first release would.
//!
//! Add to this file, but never edit what it has: a change that breaks it breaks a caller.

mod ecosl;

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::path::Path;

use sprd::{Cell, Error, ErrorKind, Instance, Limits, Program, Status, Style, Value, Warning};

const LIMITS: Limits =
    Limits::new().max_ticks(100).max_cells(100).max_string(100).max_memory(1 << 24);
const CONSTANT: Program = sprd::sprd! { V(0,0): 20 5 - };
static INCLUDED: Program = sprd::include_sprd!("double.sprd").with_limits(LIMITS);

#[test]
fn ways_to_a_program() -> Result<(), Error> {
    let programs: [(Program, &str); 10] = [
        (CONSTANT, "15"),
        (sprd::sprd! { style = default; V(0,0): -10 }, "-10"),
        (sprd::sprd! { style = reference; V(0,0): -10 }, "-10.0"),
        (sprd::sprd!(r"V(0,0): -10 £"), "-1"),
        (sprd::sprd!("V(0,0): 1", style = reference), "1.0"),
        (INCLUDED.clone(), "8"),
        (sprd::include_sprd!("double.sprd", style = reference), "8.0"),
        (Program::parse("V(0,0): 1")?, "1"),
        (Program::parse_with_style("V(0,0): 1", Style::Reference)?, "1.0"),
        ("V(0,0): 1".parse()?, "1"),
    ];
    for (program, expected) in programs {
        assert_eq!(program.run_with_input("4\n")?, expected);
    }
    Ok(())
}

#[test]
fn a_build_script() -> Result<(), Error> {
    use sprd::build::{Options, transpile};
    let source = "tests/compatibility/double.sprd";
    let destination = Path::new(env!("CARGO_TARGET_TMPDIR")).join("double.rs");
    let options: Options = Options::new().style(Style::Reference).crate_path("::renamed");
    let warnings: [Vec<Warning>; 3] = [
        transpile(source, &destination)?,
        options.clone().transpile(Path::new(source), &destination)?,
        Options::default().transpile(String::from(source), destination)?,
    ];
    assert!(warnings.iter().all(Vec::is_empty), "{options:?}");
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    let () = sprd::sprd! { V(1,0): 1 }.run()?;
    let mut output = Vec::new();
    let () = INCLUDED.run_with(&b"21\n"[..], &mut output)?;
    assert_eq!(output, b"42");
    let warnings: Vec<Warning> = Program::parse("V(1,0): 1\nV(1,0): 2")?.warnings();
    assert_eq!(warnings[0].cell(), Some((1_i64, 0_i64)));
    Ok(())
}

#[test]
fn an_instance() -> Result<(), Error> {
    let mut sheet: Instance = INCLUDED.instance()?;
    let () = sheet.set_limits(Limits::default());
    let () = sheet.push_input("2\n");
    assert_eq!(sheet.step()?, Status::Halted);
    assert_eq!(sheet.take_output(), String::from("4"));

    let () = sheet.set_line("S(1,1): (2,0) <= (1,0) $")?;
    assert_eq!(sheet.step_with(&b"line"[..], io::sink())?, Status::Running);
    assert_eq!(sheet.get((2_i64, 0_i64))?, Value::from("line"));
    let () = sheet.run_with(io::empty(), io::sink())?;
    assert_eq!(sheet.ticks(), 4_u64);

    let () = sheet.set((2, 0), 1.5)?;
    let () = sheet.set((3, 0), 7_u64)?;
    let () = sheet.set((4, 0), Value::None)?;
    let () = sheet.clear((4, 0));
    let cell: Cell = sheet.cell((2, 0)).unwrap();
    assert_eq!(cell.coordinate(), (2_i64, 0_i64));
    assert_eq!((cell.marker(), cell.literal()), ('V', Some(Value::Number(1.5))));
    assert_eq!(cell.to_string(), "V(2,0): 1.5");
    let cells = sheet.cells();
    sheet.set_line("S(1,1): 5 <= 5")?;
    assert_eq!(cells.len(), 4);

    let () = sheet.run()?;
    let warnings: Vec<Warning> = sheet.take_warnings();
    assert_eq!(warnings.len(), 1);
    let () = sheet.set_strict(true);
    assert_eq!(sheet.run().unwrap_err().kind(), ErrorKind::BadWrite);
    Ok(())
}

#[test]
fn values() {
    let values =
        [Value::default(), Value::Number(1.0), Value::Tuple(1.0, 2.0), Value::String("s".into())];
    for value in values {
        let parts: (Option<f64>, Option<(f64, f64)>, Option<&str>) = match &value {
            Value::None => (None, None, None),
            Value::Number(number) => (Some(*number), None, None),
            Value::Tuple(x, y) => (None, Some((*x, *y)), None),
            Value::String(string) => (None, None, Some(string)),
        };
        assert_eq!((value.as_number(), value.as_tuple(), value.as_str()), parts);
        assert_eq!(value.is_true(), value != Value::None);
    }
}

#[test]
fn errors() {
    let error: Error = Program::parse("\n?").unwrap_err();
    assert_eq!(error.line_and_column(), Some((2_usize, 1_usize)));
    let cause: Option<&io::Error> = error.io_error();
    assert!(cause.is_none() && !error.is_closed_output());
    let others = [
        ErrorKind::TickLimit,
        ErrorKind::CellLimit,
        ErrorKind::StringLimit,
        ErrorKind::MemoryLimit,
        ErrorKind::Input,
        ErrorKind::Output,
        ErrorKind::BadWrite,
        ErrorKind::Conversion,
    ];
    assert!(error.kind() == ErrorKind::Syntax && !others.contains(&error.kind()));
    assert_eq!(Style::default(), Style::Default);
}

/// Compiles only if each type has its bounds.
macro_rules! implements {
    ($($($type:ty),+ => [$($bounds:tt)+];)+) => {$(
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            implements!(@each $($type),+);
        };
    )+};
    (@each $($type:ty),+) => { $(check::<$type>();)+ };
}

implements! {
    Program, Error, Value, Warning, sprd::build::Options => [Debug + Send + Sync + Unpin + 'static];
    Style, Status, ErrorKind => [Copy + Debug + Eq + Hash + Send + Sync];
    Limits => [Copy + Debug + Default + Eq + Send + Sync];
    Value, Cell, Warning => [Clone + Debug + Display + PartialEq + 'static];
    Warning => [Eq];
    Instance => [Debug + 'static];
    Program => [Clone + std::str::FromStr<Err = Error>];
    Error => [std::error::Error + From<std::convert::Infallible>];

    f32, f64, i8, i16, i32, u8, u16, u32, bool, char, &str, String, &String => [Into<Value>];
    (f64, f64), (i32, i32), Option<f64>, Option<&str> => [Into<Value>];
    i64, u64, i128, u128, isize, usize, (i64, i64) => [TryInto<Value, Error = Error>];
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => [TryFrom<Value, Error = Error>];
    f64, bool, String, (f64, f64), (i64, i64) => [TryFrom<Value, Error = Error>];
}

#[test]
fn names_ranges_and_copies() -> Result<(), Error> {
    const PROGRAM: Program = sprd::sprd!("V(1,0): 2 // n\nV(0,0): (1,0) $ 3 *", warnings = on);
    let mut sheet: Instance = PROGRAM.instance()?;
    let at: (i64, i64) = PROGRAM.locate("n")?;
    assert_eq!(sheet.locate("n")?, at);
    sheet.clear_named("n")?;
    sheet.set_named("n", 4)?;
    assert_eq!(sheet.get_named("n")?, Value::Number(4.0));
    assert_eq!(sheet.cell(at).as_ref().and_then(Cell::label), Some("n"));
    let kind = sheet.locate("m").unwrap_err().kind();
    assert!(kind == ErrorKind::UnknownLabel && kind != ErrorKind::AmbiguousLabel);

    sheet.set_row((1, 1), [1, 2])?;
    sheet.set_column((1, 2), ["a", "b"])?;
    sheet.set_rectangle((2, 2), [[1.5], [2.5]])?;
    let row: Vec<Result<Value, Error>> = sheet.get_row((1, 1), 2_usize).collect();
    assert_eq!(row.len(), sheet.get_column((1, 1), 2_usize).len());
    assert_eq!(sheet.get_rectangle((1, 1), 2_usize, 3_usize).flatten().count(), 6);

    let snapshot: sprd::Snapshot = sheet.clone().snapshot();
    sheet.reset();
    let copies: [Instance; 2] =
        [snapshot.instance(), PROGRAM.instance_from(&snapshot.to_string())?];
    assert!(copies[0].cells().eq(copies[1].cells()));
    let _: sprd::build::Options = sprd::build::Options::new().warnings(true);
    Ok(())
}

implements! {
    sprd::Snapshot => [Clone + Debug + Display + Send + Sync + 'static];
}
