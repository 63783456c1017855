//! `--stats` reports on standard error, however the run ends.

use std::process::Command;

use crate::folder::{Folder, Run};

/// It counts to 1000. A line of input is a cell for F to store when the count is 500.
const COUNT: &str = "\
I(2,0)                                              // line
V(1,0): 0                                           // n
V(3,0): (1,0) $ 500 =                               // halfway
S(1,1): (1,0) <= (1,0) $ (1,0) $ 1000 < +           // step
F(2,1): (5,5) <= (2,0) $ None (3,0) $ ?             // install
S(3,1): (0,0) None (1,0) $ 1000 = ? <= 'done'       // print
";

#[test]
fn the_interpreter() {
    let folder = Folder::new();
    folder.write("count.sprd", COUNT);
    let outcome = folder.run("run count.sprd --stats");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "done"));
    assert_eq!(
        outcome.stderr,
        "\
0.00% of ticks ran fused (0 of 1001)

       times  cells interpreted most
        1001  (1,1) [step]
        1001  (2,1) [install]
        1001  (3,0) [halfway]
        1001  (3,1) [print]

       ticks        times  why the fused tick was left or not entered
        1001            1  the program was interpreted; --native compiles it
"
    );
    reports_at_every_end(&|options| folder.tool(&format!("run count.sprd --stats {options}")));
}

#[test]
fn a_cell_that_ran_only_at_start_up_is_not_listed() {
    let folder = Folder::new();
    folder.write(
        "long.sprd",
        "S(0,0): (1,0) <= 0 // start\nS(1,1): (1,0) <= (1,0) $ 0 C 1 + // step",
    );
    let report =
        |ticks: u32| folder.run(&format!("run long.sprd --stats --max-ticks {ticks}")).stderr;
    assert!(report(10_000).contains("[start]"));
    let long = report(20_000);
    assert!(long.contains("[step]") && !long.contains("[start]"), "{long}");
}

/// `run --native` hands the option to what `build` makes, so one build tests both.
#[test]
fn the_native_executable() {
    let folder = Folder::new();
    folder.write("count.sprd", COUNT);
    let native = |options: &str| {
        let mut command = folder.tool(&format!("run --native count.sprd --stats {options}"));
        // The report does not depend on optimisation, which is most of a first build.
        command.env("RUSTFLAGS", "-Copt-level=0");
        command
    };
    let report = native("").outcome().stderr;
    assert!(share(&report) >= 99.0, "{report}");

    let report = native("").given("S(0,0): None <= 1").stderr;
    assert!((49.0..=50.0).contains(&share(&report)), "{report}");
    let lines: Vec<String> = report.lines().map(words).collect();
    assert_eq!(lines[2..4], ["times cells interpreted most", "500 (5,5)"], "{report}");
    assert!(report.contains("(5,5): it is an S or F cell that the fused tick"), "{report}");
    assert!(report.contains("(2,1) [install]: its text is a setter"), "{report}");
    reports_at_every_end(&native);
}

#[test]
fn it_is_refused_where_it_means_nothing() {
    let folder = Folder::new();
    folder.write("a.ecosl", "");
    folder.run("run cat.sprd --stats --trace").fails(2, "--stats");
    folder.run("run cat.sprd --stats --watch 0,1").fails(2, "--stats");
    folder.run("run a.ecosl --stats").fails(2, "'--stats' is for SPREADSHEET");
}

fn reports_at_every_end(engine: &dyn Fn(&str) -> Command) {
    for (options, input, ticks, error) in [
        ("--max-ticks 700", &b""[..], 700, "--max-ticks"),
        ("--max-cells 1", b"", 0, "--max-cells"),
        ("--max-cells 6", b"V(0,0): 1", 501, "--max-cells"),
        ("--strict", b"oops", 500, "is not a cell"),
        ("", b"\xff", 500, "UTF-8"),
    ] {
        let report = engine(options).given(input).fails(1, error);
        assert!(report.lines().next().unwrap().ends_with(&format!(" of {ticks})")), "{report}");
        assert!(report.lines().last().unwrap().starts_with("error: "), "{report}");
    }
    #[cfg(target_os = "linux")]
    {
        use crate::folder::{closed_pipe, full_device};

        let outcome = engine("").stdout(closed_pipe()).outcome();
        assert!(outcome.status == Some(0) && outcome.stderr.contains(" of 1001)"), "{outcome:?}");
        engine("").stdout(full_device()).outcome().fails(1, " of 1001)");
        engine("").stderr(full_device()).outcome().prints("done");
    }
}

fn share(report: &str) -> f64 {
    report.split_once('%').unwrap().0.parse().unwrap()
}

fn words(line: &str) -> String {
    line.split_whitespace().collect::<Vec<_>>().join(" ")
}
