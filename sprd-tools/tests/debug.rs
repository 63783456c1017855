//! The debugger with no screen. The tests of the command line drive the rest of it by its keys.

use std::io::Cursor;

use sprd_runtime::number::Style;
use sprd_runtime::standalone::Options;
use sprd_runtime::syntax;
use sprd_tools::debug::{Debugger, Input, Motion, Session};

const SHEET: &str = r#"
V(1,0): 0 // count
V(2,0): (1,0) $ 2 * // twice as many
V(3,0): "" // x: the last line
I(4,0) // line
V(5,0): (1,0) $ 1 T // place
S(1,1): (1,0) <= (1,0) $ (1,0) $ 20 < +
S(2,1): (3,0) <= (4,0) $
"#;

/// Runs under a condition, and gives what was said when it was set and the tick at which the run paused.
fn run_until(condition: &str) -> (String, u64) {
    let sheet = syntax::parse(SHEET).unwrap();
    let input = Input::stored(Cursor::new("a\nb c\nit's\n"));
    let session = Session::new(&sheet, Style::Default, Options::default(), input).unwrap();
    let mut debugger = Debugger::new(session);
    debugger.break_when(condition);
    let message = debugger.message.take().unwrap();
    debugger.start_or_pause(Motion::Running);
    while debugger.motion != Motion::Paused {
        debugger.advance();
    }
    (message, debugger.session.tick())
}

const LAST_TICK: u64 = 21;

#[test]
fn a_condition_is_infix_or_postfix() {
    for (condition, shown, tick) in [
        ("count > 3", "count > 3", 4),
        ("count 3 >", "count > 3", 4),
        ("(1,0) $ 3 ge", "count ≥ 3", 3),
        ("$(1,0)>=3", "count ≥ 3", 3),
        ("$@ == 6", "$@ = 6", 6),
        ("count-1 = 2 * 3 - 2", "count - 1 = 2 * 3 - 2", 5),
        ("count -1 * -7 =", "count * -1 = -7", 7),
        ("count = 2 ^ 3 ^ 0", "count = 2 ^ 3 ^ 0", 2),
        ("([twice as many] > 8) * (count % 3 = 0)", "([twice as many] > 8) * (count % 3 = 0)", 6),
        ("twice != 0", "~([twice as many] = 0)", 1),
        ("~(count < 1e+1)", "~(count < 10)", 10),
        ("x = 'b c'", r#"x = "b c""#, 2),
        (r"[x] 'it\'s' =", r#"x = "it's""#, 3),
        ("x = None", "x = None", 4),
        ("place = (8, 1)", "place = (8,1)", 8),
        ("place x 9 =", "x(place) = 9", 9),
        ("x(place) ^ 2 = number('81')", r#"x(place) ^ 2 = number("81")"#, 9),
        ("count = 9 or count > 2 and x = 'a'", r#"(count = 9) + (count > 2) * (x = "a")"#, 9),
        // It has to become true, and the next line is not known between ticks.
        ("count < 5", "count < 5", LAST_TICK),
        ("(line = None) * (count = 2)", "(line = None) * (count = 2)", LAST_TICK),
    ] {
        let (message, paused) = run_until(condition);
        assert!(message.contains(&format!("when {shown} becomes true")), "{condition}: {message}");
        assert_eq!(paused, tick, "{condition}");
    }
}

#[test]
fn a_wrong_condition_is_refused_with_its_cause() {
    for (condition, cause) in [
        ("total > 3", "`total` is neither"),
        ("count >", "takes 2 operands"),
        ("(count > 3", "no condition in infix"),
        ("count > 3)", "no condition in infix"),
        ("[count > 3", "has no `]`"),
        ("x = 'é\\", "no condition in infix"),
    ] {
        let (message, paused) = run_until(condition);
        assert!(message.contains(cause), "{condition}: {message}");
        assert_eq!(paused, LAST_TICK);
    }
}

#[test]
fn a_hurried_run_waits_for_input_and_can_be_taken_back() {
    let sheet = syntax::parse(
        "V(1,0): 0\nI(2,0)\nS(1,1): (1,0) <= (1,0) $ (1,0) $ 999 < +\n\
         S(1,2): (0,0) <= (2,0) $ '.' (1,0) $ 500 = ?",
    )
    .unwrap();
    let session = Session::new(&sheet, Style::Default, Options::default(), Input::typed()).unwrap();
    let mut debugger = Debugger::new(session);
    let hurry = |debugger: &mut Debugger| {
        while debugger.motion != Motion::Paused {
            debugger.hurry(64);
        }
        let session = &debugger.session;
        (session.tick(), session.console.output().len(), session.changes().count())
    };
    debugger.motion = Motion::Running;
    assert_eq!(hurry(&mut debugger), (500, 500, 0));
    debugger.give_line(Some("abc"));
    assert_eq!(hurry(&mut debugger), (1000, 1002, 0));
    debugger.step(-300);
    assert_eq!(hurry(&mut debugger), (700, 702, 1));
}
