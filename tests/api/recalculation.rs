//! What a compiled sheet recomputes, and by which code. `tests/consumers` compares the values with the interpreter's.

use sprd::__private::{evaluations, fused_ticks};
use sprd::{ErrorKind, Instance, Limits, Program, Value};

use crate::both_engines;

/// Column 2 doubles column 1, and column 3 is its running total.
static TABLE: Program = sprd::include_sprd!("sheets/table.sprd");

/// A table with every value up to date.
fn table() -> Instance {
    let sheet = TABLE.instance().unwrap();
    sheet.cells().for_each(|cell| drop(sheet.get(cell.coordinate()).unwrap()));
    sheet
}

/// A cell's value, and how many formulas that took by compiled blocks and by the machine.
fn cost(sheet: &Instance, at: (i64, i64)) -> (Value, usize, usize) {
    let before = evaluations(sheet);
    let value = sheet.get(at).unwrap();
    let after = evaluations(sheet);
    (value, after.compiled - before.compiled, after.delegated - before.delegated)
}

const TOTAL: (i64, i64) = (3, 10);
const RATE: (i64, i64) = (5, 1);
const TAX: (i64, i64) = (5, 2);
const CAPTION: (i64, i64) = (5, 3);
const PRICE: (i64, i64) = (5, 5);

#[test]
fn a_set_that_does_not_reach_a_cell_costs_it_nothing() {
    let cases = [
        ((1, 4), 4, TOTAL),
        ((1, 4), 4, CAPTION),
        (RATE, 7, TOTAL),
        ((99, 99), 7, CAPTION),
        ((1, 4), 7, (2, 5)),
        ((1, 4), 7, (3, 3)),
        ((1, 4), 7, PRICE),
    ];
    for (input, number, output) in cases {
        let mut sheet = table();
        let before = sheet.get(output).unwrap();
        sheet.set(input, number).unwrap();
        assert_eq!(cost(&sheet, output), (before, 0, 0), "{input:?} to {output:?}");
    }
}

#[test]
fn a_set_costs_only_the_cells_that_it_reaches() {
    let cases: [(_, Value, _, (Value, _, _)); 8] = [
        ((1, 1), 2.into(), TOTAL, (112.into(), 11, 0)),
        ((1, 9), 0.into(), TOTAL, (92.into(), 3, 0)),
        (RATE, 2.into(), TAX, (220.into(), 1, 0)),
        // The machine evaluates what is not a number, and no more.
        (RATE, 2.into(), CAPTION, ("tax 220".into(), 1, 1)),
        ((1, 10), "ab".into(), TOTAL, (Value::None, 0, 2)),
        ((7, 2), 60.into(), PRICE, (60.into(), 0, 1)),
        // A value over a formula takes only its own row out of the loop.
        ((3, 5), 0.into(), TOTAL, (80.into(), 5, 1)),
        ((2, 10), 0.into(), TOTAL, (90.into(), 1, 1)),
    ];
    for (input, value, output, expected) in cases {
        let mut sheet = table();
        sheet.set(input, value).unwrap();
        assert_eq!(cost(&sheet, output), expected, "{input:?} to {output:?}");
    }
}

#[test]
fn a_copy_recalculates_by_compiled_code() {
    let mut sheet = table();
    sheet.set((1, 1), 2).unwrap();
    let loaded = TABLE.instance_from(&sheet.snapshot().to_string()).unwrap();
    for copy in [sheet.clone(), loaded] {
        assert_eq!(cost(&copy, TOTAL), (112.into(), 20, 0));
    }
}

#[test]
fn a_formula_that_the_host_puts_in_a_looked_up_column_is_followed() {
    let mut sheet = table();
    sheet.set_line("V(7,2): (3,10) $").unwrap();
    assert_eq!(sheet.get(PRICE).unwrap(), 110.into());
    sheet.set((1, 1), 2).unwrap();
    assert_eq!(sheet.get(PRICE).unwrap(), 112.into());
}

#[test]
fn only_a_branch_that_is_taken_can_fail() {
    for program in both_engines!("V(1,0): 0\nV(2,0): 'abc' 3 *\nV(3,0): (2,0) $ # 5 (1,0) $ ?") {
        let mut sheet = program.with_limits(Limits::new().max_string(8)).instance().unwrap();
        assert_eq!(sheet.get((3, 0)).unwrap(), 5.into());
        sheet.set((1, 0), 1).unwrap();
        assert_eq!(sheet.get((3, 0)).unwrap_err().kind(), ErrorKind::StringLimit);
        sheet.set_limits(Limits::new());
        assert_eq!(sheet.get((3, 0)).unwrap(), 9.into());
        sheet.set_limits(Limits::new().max_string(8));
        assert_eq!(sheet.get((3, 0)).unwrap_err().kind(), ErrorKind::StringLimit);
    }
}

#[test]
fn steps_are_fused_while_the_host_sets_inputs_between_them() {
    let program = sprd::sprd! {
        V(1,0): 1 // flow
        V(2,0): 0 // level
        S(1,1): (2,0) <= (2,0) $ (1,0) $ +
    };
    let mut sheet = program.instance().unwrap();
    for flow in 1..=100 {
        sheet.set_named("flow", flow).unwrap();
        sheet.step().unwrap();
    }
    assert_eq!(sheet.get_named("level").unwrap(), 5050.into());
    assert!(fused_ticks(&sheet) > 90, "{}", fused_ticks(&sheet));
}

#[test]
fn short_runs_stay_fused() {
    let mut sheet = sprd::sprd!("V(1,0): 0\nS(1,1): (1,0) <= (1,0) $ 1 +").instance().unwrap();
    for slice in 1..=100 {
        sheet.set_limits(Limits::new().max_ticks(3 * slice));
        assert_eq!(sheet.run().unwrap_err().kind(), ErrorKind::TickLimit);
    }
    assert_eq!(sheet.get((1, 0)).unwrap(), 300.into());
    // The last tick of each run is interpreted, to name the cells that it changes.
    assert_eq!(fused_ticks(&sheet), 200);
}
