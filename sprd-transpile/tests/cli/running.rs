//! `run`, `run --native` and a built executable take the same options and end in the same ways.

use std::process::Command;

use sprd_runtime::limits::Limits;
use sprd_runtime::standalone::parse_bytes;

use crate::folder::{Folder, Run};

/// Each line of input is a cell for F to store at (5,5), and each tick prints what is there.
const OBEY: &str = "I(1,0)\nF(1,1): (5,5) <= (1,0) $\nS(1,2): (0,0) <= (5,5) $ '' C ';' +\n";
/// It stores a counter, which never halts.
const COUNT: &str = "S(0,0): (6,6) <= (6,6) $ 0 C 1 +";

type Engine<'a> = &'a dyn Fn(&str) -> Command;

#[test]
fn the_interpreter() {
    let folder = Folder::new();
    folder.write("obey.sprd", OBEY);
    behaves(&|options| folder.tool(&format!("run obey.sprd {options}")));
}

/// One test has both forms, since a real build takes seconds.
#[test]
fn the_native_executable() {
    let folder = Folder::new();
    folder.write("obey.sprd", OBEY);
    behaves(&|options| folder.tool(&format!("run --native {options} obey.sprd")));
    folder.holds(&["cat.sprd", "obey.sprd"]);

    folder.write("1 é.x.sprd", OBEY);
    folder.tool("build").arg("1 é.x.sprd").outcome().prints("");
    let executable = format!("1 é.x{}", std::env::consts::EXE_SUFFIX);
    behaves(&|options| {
        let mut command = folder.command(folder.path(&executable));
        command.args(options.split_whitespace());
        command
    });
}

fn behaves(engine: Engine<'_>) {
    engine("").given("V(0,0): 1\nV(0,0): 2").prints("None;1;2;");
    engine("--max-ticks 1 --max-ticks=2 --max-string 1k").given("V(0,0): 1").prints("None;1;");
    warns_unless_strict(engine);
    keeps_to_its_limits(engine);
    refuses_wrong_options(engine);
    states_the_defaults(engine);
    #[cfg(target_os = "linux")]
    survives_failing_streams(engine);
}

fn warns_unless_strict(engine: Engine<'_>) {
    let outcome = engine("").given("oops");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "None;"));
    assert!(outcome.stderr.starts_with("warning: "), "{}", outcome.stderr);
    engine("--strict").given("oops").fails(1, "(1,1)");
}

fn keeps_to_its_limits(engine: Engine<'_>) {
    for (option, value, input) in [
        ("--max-ticks", "3", COUNT),
        ("--max-cells", "3", "V(0,0): 1"),
        ("--max-string", "1KiB", "V(0,0): 'ab' 513 *"),
        ("--max-memory", "1MB", "V(0,0): 'a' 2e6 *"),
    ] {
        let outcome = engine(&format!("{option} {value}")).given(input);
        assert!(
            outcome.stdout.starts_with("None;") && outcome.stderr.contains(option),
            "{outcome:?}"
        );
        assert_eq!((outcome.status, outcome.stderr.lines().count()), (Some(1), 1));
    }
}

fn refuses_wrong_options(engine: Engine<'_>) {
    for (options, words) in [
        ("--max-ticks 0", "at least 1 tick"),
        ("--max-ticks=-1", "whole number"),
        ("--max-cells 1k", "whole number"),
        ("--max-string=", "number of bytes"),
        ("--max-memory 99999999999G", "too large"),
        ("--max-ticks", "--max-ticks"),
        ("--strict=no", "--strict"),
        ("--fast", "--fast"),
        ("input.txt", "standard input"),
    ] {
        engine(options).outcome().fails(2, words);
    }
}

fn states_the_defaults(engine: Engine<'_>) {
    let help = engine("-h").outcome().quietly();
    let stated = ["--max-cells", "--max-string", "--max-memory"].map(|option| {
        let (_, default) = help[help.find(option).unwrap()..].split_once("[default: ").unwrap();
        parse_bytes(default.split_once([']', ';']).unwrap().0).unwrap()
    });
    assert_eq!(stated, [Limits::DEFAULT.cells, Limits::DEFAULT.string, Limits::DEFAULT.memory]);
}

#[cfg(target_os = "linux")]
fn survives_failing_streams(engine: Engine<'_>) {
    use crate::folder::{closed_pipe, full_device};

    engine("").stdout(closed_pipe()).given(COUNT).prints("");
    let said = engine("").stdout(full_device()).given(COUNT).fails(1, "cannot write the output");
    assert_eq!(said.lines().count(), 1);
    engine("").stderr(full_device()).given("oops").prints("None;");
    engine("--strict").stderr(full_device()).given("oops").fails(1, "");
    engine("--fast").stderr(full_device()).outcome().fails(2, "");
}
