//! A host that steps a sheet, and sets its cells between ticks.

use sprd::{ErrorKind, Instance, Limits, Program, Status, Value};

use crate::{both_engines, lines};

/// (1,0) counts down from 100, (2,0) gathers (3,0) each tick, and row 9 takes a trail of data.
fn accumulators() -> [Program; 2] {
    both_engines!(
        "V(1,0): 100
        V(2,0): 0
        V(3,0): (4,0) $ (5,0) $ *
        V(4,0): 2
        V(5,0): 3
        V(6,0): (7,0) $ 0 C
        S(1,1): (1,0) None (1,0) $ 0 > ? <= (1,0) $ 1 -
        S(2,1): (2,0) None (1,0) $ 0 > ? <= (2,0) $ (3,0) $ + (6,0) $ +
        S(3,1): (1,0) $ 9 T None (1,0) $ 0 > ? <= (1,0) $ 1 + 9 T $ 0 C 1 +
        S(4,1): (0,0) None (1,0) $ 25 % 0 = ? <= (2,0) $ '' C ' ' +"
    )
}

type Edit = fn(&mut Instance) -> Result<(), sprd::Error>;

/// Each edit, made after ten ticks, and what (2,0) holds in the end.
fn edits() -> Vec<(Edit, Value)> {
    vec![
        (|_| Ok(()), 600.into()),
        // A register takes another value, and then each other type.
        (|sheet| sheet.set((2, 0), 1000), 1540.into()),
        (|sheet| sheet.set((2, 0), 0.5), 540.5.into()),
        (|sheet| sheet.set((2, 0), 1_i64 << 53), (2_f64.powi(53) + 540.0).into()),
        (|sheet| sheet.set((2, 0), f64::INFINITY), f64::INFINITY.into()),
        (|sheet| sheet.set((2, 0), "text"), Value::None),
        (|sheet| sheet.set((2, 0), (1, 2)), Value::None),
        (|sheet| sheet.set((2, 0), Value::None), Value::None),
        (|sheet| sheet.set((1, 0), 2.5), 78.into()),
        (|sheet| sheet.set((1, 0), 300), 1860.into()),
        (|sheet| sheet.set((1, 0), "stop"), 60.into()),
        (|sheet| sheet.set_line("V(2,0): (4,0) $ 5 *"), 550.into()),
        // Cells that the generator takes for constant, for empty, or for data.
        (|sheet| sheet.set((4, 0), 10), 2760.into()),
        (|sheet| sheet.set((3, 0), 1), 150.into()),
        (|sheet| sheet.set_line("V(3,0): (1,0) $"), 4155.into()),
        (|sheet| sheet.set_line("V(4,0): (3,0) $ 0 C"), 60.into()),
        (|sheet| sheet.set((7, 0), 4), 960.into()),
        (|sheet| sheet.set((91, 9), "7"), 600.into()),
        (|sheet| sheet.set_line("V(91,9): (1,0) $"), 600.into()),
        (|sheet| sheet.set((0, 0), "printed first"), 600.into()),
        (
            |sheet| {
                sheet.set((2, 0), "")?;
                sheet.set_line("V(3,0): 'a' '' (1,0) $ 3 le ?")?;
                sheet.set((6, 0), "")
            },
            "aaa".into(),
        ),
        // Cells that write.
        (|sheet| sheet.set((2, 1), 0), 60.into()),
        (|sheet| sheet.set_line("S(1,1): (1,0) None (1,0) $ 0 > ? <= (1,0) $ 2 -"), 330.into()),
        (|sheet| sheet.set_line("S(8,8): (5,0) <= 0"), 66.into()),
        (|sheet| sheet.set_line("F(8,8): (3,0) <= 'V(0,0): @ x'"), 333.into()),
        (
            |sheet| {
                sheet.clear((5, 0));
                Ok(())
            },
            Value::None,
        ),
    ]
}

/// Runs up to that tick, as fast as the engine can.
fn run_to(sheet: &mut Instance, tick: u64) {
    sheet.set_limits(Limits::new().max_ticks(tick));
    assert_eq!(sheet.run().unwrap_err().kind(), ErrorKind::TickLimit);
    sheet.set_limits(Limits::new().max_ticks(1000));
}

#[test]
fn an_edited_sheet_stays_right_whether_it_is_stepped_or_run() {
    for (case, (edit, expected)) in edits().into_iter().enumerate() {
        let mut outcomes = Vec::new();
        for program in accumulators() {
            let [mut stepped, mut run] = [(); 2].map(|()| program.instance().unwrap());
            (0..10).for_each(|_| assert_eq!(stepped.step().unwrap(), Status::Running));
            edit(&mut stepped).unwrap();
            while stepped.step().unwrap() == Status::Running {}
            run_to(&mut run, 10);
            edit(&mut run).unwrap();
            run.run().unwrap();
            for mut sheet in [stepped, run] {
                assert_eq!(sheet.get((2, 0)).unwrap(), expected, "case {case}, {program:?}");
                outcomes.push((
                    lines(&sheet),
                    sheet.ticks(),
                    sheet.take_output(),
                    sheet.take_warnings(),
                ));
            }
        }
        outcomes.iter().for_each(|outcome| assert_eq!(outcome, &outcomes[0], "case {case}"));
    }
}

#[test]
fn a_compiled_sheet_is_fast_again_after_a_register_is_set() {
    let [compiled, _] = accumulators();
    let mut sheet = compiled.instance().unwrap();
    for start in [0.0, 0.5] {
        let before = sprd::__private::fused_ticks(&sheet);
        sheet.set((1, 0), 100).unwrap();
        sheet.set((2, 0), start).unwrap();
        sheet.run().unwrap();
        let fused = sprd::__private::fused_ticks(&sheet) - before;
        assert!(fused > 50, "{fused} of 101 ticks, from {start}");
    }
}

#[test]
fn a_halted_sheet_serves_as_a_function_again() {
    for program in accumulators() {
        let mut sheet = program.instance().unwrap();
        for (count, factor, product) in [(7, 2.0, 42.0), (40, 0.5, 60.0), (7, 2.0, 42.0)] {
            sheet.set((1, 0), count).unwrap();
            sheet.set((2, 0), 0).unwrap();
            sheet.set((4, 0), factor).unwrap();
            sheet.run().unwrap();
            assert_eq!(sheet.get((2, 0)).unwrap(), product.into());
        }
    }
}

#[test]
fn reading_a_cell_has_no_effect() {
    for program in both_engines!("I(1,0)\nV(2,0): (1,0) $ (1,1) $ =\nS(1,1): (0,0) <= (1,0) $") {
        let mut sheet = program.instance().unwrap();
        sheet.push_input("line");
        let values = [(1, 0), (2, 0), (1, 1)].map(|at| sheet.get(at).unwrap());
        assert_eq!(values, [Value::None, 1.into(), Value::None]);
        assert_eq!(sheet.step().unwrap(), Status::Halted);
        assert_eq!(sheet.take_output(), "line");
    }
}

#[test]
fn a_cell_of_a_cycle_reads_the_same_whatever_was_read_before() {
    for program in both_engines!("V(1,0): (2,0) $ 0 C 1 +\nV(2,0): (1,0) $ 0 C 10 +") {
        let sheet = program.instance().unwrap();
        assert_eq!(
            [(1, 0), (2, 0), (1, 0)].map(|at| sheet.get(at).unwrap()),
            [11.into(), 11.into(), 11.into()]
        );
    }
}

#[test]
fn a_refused_edit_changes_nothing() {
    let cases: [(Edit, ErrorKind); 7] = [
        (|sheet| sheet.set((i64::MIN, 0), 1), ErrorKind::Conversion),
        (|sheet| sheet.set((1, 0), u64::MAX), ErrorKind::Conversion),
        (|sheet| sheet.set((1, 0), "eleven long"), ErrorKind::StringLimit),
        (|sheet| sheet.set_line("V(1,0): +"), ErrorKind::Syntax),
        (|sheet| sheet.set_line("1 2 +"), ErrorKind::Syntax),
        (|sheet| sheet.set_line("// nothing"), ErrorKind::Syntax),
        (|sheet| sheet.set_line("V(1,0): 1\nV(2,0): 2"), ErrorKind::Syntax),
    ];
    let program = sprd::sprd! { V(1,0): 5 }.with_limits(Limits::new().max_string(10));
    for (edit, kind) in cases {
        let mut sheet = program.instance().unwrap();
        assert_eq!(edit(&mut sheet).unwrap_err().kind(), kind);
        assert_eq!(lines(&sheet), ["V(1,0): 5"]);
    }
}

#[test]
fn a_run_goes_on_after_a_failed_tick_with_the_same_input() {
    for program in both_engines!("I(1,0)\nS(1,1): (0,0) <= (1,0) $ 3 *") {
        let mut sheet = program.with_limits(Limits::new().max_string(4)).instance().unwrap();
        sheet.push_input("ab\ncd\n");
        assert_eq!(sheet.run().unwrap_err().kind(), ErrorKind::StringLimit);
        sheet.set_limits(Limits::new());
        sheet.run().unwrap();
        assert_eq!((sheet.take_output().as_str(), sheet.ticks()), ("ababab", 1));
    }
}

#[test]
fn each_writing_cell_warns_once() {
    for program in both_engines!("S(1,1): 5 <= 1\nF(2,2): (1,0) <= 'prose'") {
        let mut sheet = program.instance().unwrap();
        sheet.run().unwrap();
        let cells: Vec<_> = sheet.take_warnings().iter().map(sprd::Warning::cell).collect();
        assert_eq!(cells, [Some((1, 1)), Some((2, 2))]);
        sheet.run().unwrap();
        assert_eq!(sheet.take_warnings(), []);
    }
}
