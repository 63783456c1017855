//! `sprd-transpile debug`, driven by its keys.

mod terminal;

use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;

use self::terminal::Terminal;
use crate::folder::Folder;

const COUNT: &str = r#"
V(1,0): 0 // count
V(2,0): (1,0) $ 1 + 2 * 20 > // large
S(1,1): (1,0) <= (1,0) $ 1 + // step
S(2,1): (0,0) <= "<" (1,0) $ "" C + ">" + // print
"#;

const ECHO: &str = r#"
V(1,0): (2,0) $ "!" + // shout
I(2,0)
S(1,1): (3,0) <= (1,0) $
S(2,1): (0,0) <= (1,0) $
"#;

#[test]
fn steps_forward_and_back() {
    Terminal::debug(COUNT, None)
        .press("sss")
        .shows(&["tick 3", "[*3]", "was 2", "│<0><1><2> │"])
        .press("b")
        .shows(&["tick 2", "[*2]", "was 1", "│<0><1> │"])
        .press("t500\r")
        .shows(&["tick 500 paused", "[*500]"])
        .press("t0\r")
        .shows(&["tick 0", "[0]", "0 changed"]);
}

#[test]
fn shows_a_formula_both_ways_with_its_reads() {
    Terminal::debug(COUNT, None)
        .press("glarge\r")
        .shows(&[
            "V(2,0) [large]",
            "postfix (1,0) $ 1 + 2 * 20 >",
            "infix (count + 1) * 2 > 20",
            "1 (1,0) [count] = 0",
        ])
        .press("1")
        .shows(&["V(1,0) [count]"])
        .press("g1,1\r")
        .shows(&["next writes 1 to (1,0) [count]"])
        .press("gnowhere\r")
        .shows(&["`nowhere` is neither"]);
}

#[test]
fn breaks_when_a_value_or_a_formula_changes() {
    Terminal::debug(COUNT, None)
        .press("glarge\rwr")
        .shows(&["tick 10 paused", "break: (2,0) [large] changed"])
        .press("gcount\rwr")
        .shows(&["tick 11 paused", "break: (1,0) [count] changed"])
        .press("wr")
        .shows(&["running"])
        .press("p")
        .shows(&["paused"]);
}

#[test]
fn the_sheet_shows_labels_unless_they_are_hidden() {
    Terminal::debug(COUNT, None)
        .shows(&["│ count large │", "│ step print │"])
        .press("#")
        .wait_for("sheet without labels", |screen| !screen.contents().contains("large"));
}

#[test]
fn breaks_when_a_condition_becomes_true() {
    Terminal::debug(COUNT, None)
        .press("icount % 7 = 5\r")
        .shows(&["● count % 7 = 5", "now it is 0"])
        .press("r")
        .shows(&["tick 5 paused", "break: count % 7 = 5 has become true"])
        .press("r")
        .shows(&["tick 12 paused"])
        .press("i\r")
        .shows(&["no more break when"]);
}

#[test]
fn takes_backspace_and_enter_as_any_terminal_sends_them() {
    Terminal::debug(ECHO, None)
        .press("r")
        .shows(&["input line:"])
        .press("ax\x08y\x7f\n")
        .shows(&["tick 1 needs input", "│a! │"])
        .press("b\r")
        .shows(&["tick 2 needs input"])
        .press("\nc\r")
        .shows(&["tick 3 needs input", "│a!b!c! │"]);
}

#[test]
fn the_cursor_is_in_reverse_video_without_colour() {
    Terminal::script("NO_COLOR=1 exec $0 debug p.sprd", "V(1,0): 70 7 +").wait_for(
        "reversed value",
        |screen| {
            let places = (0..24).flat_map(|row| (0..80).map(move |column| (row, column)));
            let cells: Vec<_> =
                places.filter_map(|(row, column)| screen.cell(row, column)).collect();
            let reversed: String =
                cells.iter().filter(|it| it.inverse()).map(|it| it.contents()).collect();
            reversed == "[77]" && cells.iter().all(|cell| cell.fgcolor() == vt100::Color::Default)
        },
    );
}

#[test]
fn gives_the_terminal_back_while_it_is_suspended() {
    let script = "set -m; $0 debug p.sprd; echo suspended; read line; fg";
    let mut terminal = Terminal::script(script, COUNT);
    terminal.shows(&["tick 0"]).press("s").shows(&["tick 1"]).press("\x1a").shows(&["suspended"]);
    // Only outside raw mode does CR end the shell's line.
    terminal.press("on\r").shows(&["tick 1", "q quit"]).press("s").shows(&["tick 2"]).press("q");
    assert!(terminal.is_restored().success());
}

#[test]
fn refuses_a_dumb_terminal() {
    Terminal::script("TERM=dumb $0 debug p.sprd; echo status $?; read line", COUNT).shows(&[
        "TERM is `dumb`",
        "run --trace",
        "status 1",
    ]);
}

#[test]
fn looking_takes_no_input_and_going_back_returns_it() {
    Terminal::debug(ECHO, Some("a\nb\n"))
        .shows(&["[?]", "it depends on input"])
        .press("lhj")
        .shows(&["writes what the input decides", "0 lines read"])
        .press("ss")
        .shows(&["│a!b! │", "2 lines read"])
        .press("b")
        .shows(&["│a! │", "1 line read"])
        .press("r")
        .shows(&["tick 4 halted", "│a!b!NoneNone │"]);
}

#[test]
fn asks_for_input_that_it_lacks() {
    Terminal::debug(ECHO, None)
        .press("s")
        .shows(&["input line:"])
        .press("hi\r")
        .shows(&["tick 1 paused", "│hi! │"])
        .press("r")
        .shows(&["input line:"])
        .press("\x04")
        .shows(&["tick 3 halted", "│hi!NoneNone │"]);
}

#[test]
fn takes_a_long_paste() {
    let keys = format!("s{}end\r", "a".repeat(3000));
    Terminal::debug(ECHO, None).press(&keys).shows(&["tick 1 paused", "aaend!"]);
}

#[test]
fn goes_back_further_than_its_log() {
    // Each tick replaces a megabyte.
    let source = format!("{COUNT}S(3,1): (9,9) <= 'xxxxxxxxxx' 100000 (1,0) $ + *");
    Terminal::debug(&source, None)
        .press("t40\r")
        .shows(&["tick 40 paused"])
        .press("t3\r")
        .shows(&["tick 3 paused", "[*3]", "│<0><1><2> │"]);
}

#[test]
fn far_cells_are_neighbours() {
    Terminal::debug("V(1,0): 'near'\nV(9007199254740992,-9007199254740992): 'far'", None)
        .shows(&["[\"near\"]", "\"far\""])
        .press("lk")
        .shows(&["V(9007199254740992,-9007199254740992)", "[\"far\"]"])
        .press("n")
        .shows(&["V(1,0)"]);
}

#[test]
fn an_error_is_shown_and_the_grid_stays() {
    Terminal::debug("V(1,0): 'ab'\nS(1,1): (1,0) <= (1,0) $ 1e12 *", None).press("s").shows(&[
        "tick 0 failed",
        "--max-string",
        "[\"ab\"]",
    ]);
}

#[test]
fn output_cannot_steer_the_terminal() {
    Terminal::debug(r#"V(0,0): "\x1b[2J""#, None).press("so").shows(&[r"│\u{1b}[2J │"]);
}

#[test]
fn every_page_survives_a_tiny_window() {
    let mut terminal = Terminal::debug(COUNT, None);
    for (tick, (rows, columns)) in [(3, 9), (4, 8), (7, 12), (24, 80)].into_iter().enumerate() {
        terminal
            .resize(rows, columns)
            .press("\rjo??g9,9\rs")
            .shows(&[&format!("tick {}", tick + 1)]);
    }
}

#[test]
fn the_terminal_is_restored_on_any_exit() {
    for keys in ["q", "rq", "g\x03"] {
        assert!(Terminal::debug(COUNT, None).press(keys).is_restored().success());
    }
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let status = Terminal::debug(COUNT, None).press("r").signal(signal).is_restored();
        assert_eq!(status.signal(), Some(signal.as_raw()));
    }
}

#[test]
fn needs_a_terminal_and_its_input() {
    let folder = Folder::new();
    folder.run("debug cat.sprd").fails(1, "needs a terminal");
    folder.run("debug cat.sprd --input missing").fails(1, "cannot read missing");
}
