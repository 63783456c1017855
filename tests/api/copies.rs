//! Clones, snapshots, saved source and `reset`.

use std::thread;

use sprd::{ErrorKind, Instance, Limits, Program, Value, Warning};

use crate::{both_engines, lines};

/// It counts down, and on the way reads, prints, writes data and code, and warns.
fn busy() -> [Program; 2] {
    both_engines!(
        r"V(1,0): 200 // count
        V(2,0): 'spare' // spare
        I(3,0)
        S(1,1): (1,0) None (1,0) $ ? <= (1,0) $ 1 -
        S(2,1): (1,0) $ 9 T <= (1,0) $ 0.1 *
        S(3,1): (0,0) None (1,0) $ 50 % 0 = ? <= (3,0) $ '' C
        S(4,1): 'nowhere' None (1,0) $ 150 % 45 = ? <= 0
        F(5,1): (5,0) None (1,0) $ 198 = ? <= 'V(0,0): (1,0) $ @ x +'"
    )
}

fn finish(mut sheet: Instance) -> (Vec<String>, u64, String, Vec<Warning>) {
    sheet.run().unwrap();
    (lines(&sheet), sheet.ticks(), sheet.take_output(), sheet.take_warnings())
}

fn under_way(program: &Program) -> Instance {
    let mut sheet = program.instance().unwrap();
    sheet.push_input(&(0..300).map(|line| format!("line {line}\n")).collect::<String>());
    sheet.clear_named("spare").unwrap();
    for _ in 0..10 {
        sheet.step().unwrap();
    }
    sheet
}

#[test]
fn a_copy_goes_on_as_the_original_does() {
    for program in busy() {
        let sheet = under_way(&program);
        let snapshot = sheet.snapshot();
        let cloned = finish(sheet.clone());
        let sent = thread::spawn(move || finish(snapshot.instance())).join().unwrap();
        let original = finish(sheet);
        assert_eq!((original.1, original.3.len()), (202, 1));
        assert_eq!(cloned, original);
        assert_eq!(sent, original);
    }
}

#[test]
fn a_copy_is_still_compiled() {
    let program = sprd::sprd! {
        V(1,0): 0
        S(1,1): (1,0) None (1,0) $ ? <= (1,0) $ 1 -
    };
    let mut sheet = program.instance().unwrap();
    sheet.set((1, 0), 100).unwrap();
    let snapshot = sheet.snapshot();
    let loaded = program.instance_from(&snapshot.to_string()).unwrap();
    for mut copy in [sheet.clone(), snapshot.instance(), loaded] {
        copy.run().unwrap();
        assert!(sprd::__private::fused_ticks(&copy) > 90);
    }
}

#[test]
fn a_copy_keeps_the_limits_and_the_lines_of_a_failed_tick() {
    for program in both_engines!("I(1,0)\nS(1,1): (0,0) <= (1,0) $ 3 *\nS(2,2): 5 <= 1") {
        let mut sheet = program.instance().unwrap();
        sheet.set_limits(Limits::new().max_string(4));
        sheet.set_strict(true);
        sheet.push_input("ab\ncd\n");
        assert_eq!(sheet.run().unwrap_err().kind(), ErrorKind::StringLimit);
        let mut copy = sheet.clone();
        assert_eq!(copy.run().unwrap_err().kind(), ErrorKind::StringLimit);
        copy.set_limits(Limits::new());
        assert_eq!(copy.run().unwrap_err().kind(), ErrorKind::BadWrite);
        copy.set_strict(false);
        copy.run().unwrap();
        assert_eq!(copy.take_output(), "ababab");
    }
}

#[test]
fn saved_source_loads_as_the_same_cells() {
    for program in busy() {
        let mut sheet = under_way(&program);
        sheet.set_row((1, -1), ["a \"b\" \\ // c\n\u{202e}é", ""]).unwrap();
        sheet.set_row((1, -2), [0.1 + 0.2, 1e300, f64::NEG_INFINITY, 5e-324]).unwrap();
        sheet.set_row((1, -3), [Value::None, (1.5, -2.0).into()]).unwrap();
        let saved = sheet.snapshot().to_string();
        assert!(saved.contains("V(1,0): 190 // count\n"), "{saved}");
        let parsed = Program::parse(&saved).unwrap().instance().unwrap();
        for loaded in [parsed, program.instance_from(&saved).unwrap()] {
            assert!(loaded.cells().eq(sheet.cells()));
            assert_eq!(loaded.get_named("count").unwrap(), 190.into());
        }
    }
}

#[test]
fn nan_survives_a_copy_and_saving() {
    let mut sheet = Program::parse("").unwrap().instance().unwrap();
    sheet.set((1, 0), f64::NAN).unwrap();
    assert!(sheet.clone().cells().eq(sheet.cells()));
    let loaded = Program::parse(&sheet.snapshot().to_string()).unwrap().instance().unwrap();
    assert!(loaded.get((1, 0)).unwrap().as_number().unwrap().is_nan());
}

#[test]
fn saved_source_is_checked() {
    let program = sprd::sprd! { V(1,0): 1 }.with_limits(Limits::new().max_cells(1));
    let kind = |source| program.instance_from(source).unwrap_err().kind();
    assert_eq!(kind("V(1,0): +"), ErrorKind::Syntax);
    assert_eq!(kind("V(1,0): 1\nV(2,0): 2"), ErrorKind::CellLimit);
    assert_eq!(lines(&program.instance_from("V(2,0): 2").unwrap()), ["V(2,0): 2"]);
}

#[test]
fn reset_gives_a_new_run_within_the_same_limits() {
    for program in busy() {
        let mut sheet = under_way(&program);
        sheet.reset();
        assert_eq!(finish(sheet.clone()), finish(program.instance().unwrap()));
        sheet.set_limits(Limits::new().max_cells(1));
        sheet.reset();
        assert_eq!(sheet.step().unwrap_err().kind(), ErrorKind::CellLimit);
    }
}
