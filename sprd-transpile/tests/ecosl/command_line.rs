//! Arguments, streams and files.

use std::io::Read;

use crate::case::BATCH;
use crate::folder::{Folder, Run, closed_pipe};

const DOUBLE: &str = r#"scale(column("n"), 2); conout(sum(column("n")));"#;
const FAILING: &str = "[1:1] = 1;\n[1:2] = [1:1] + [2:1];";
const ENDLESS: &str = "while (true) conout(\"y\");";
const SILENT_AFTER_ONE_LINE: &str = "conout(1); while (true) {}";
const TALKATIVE: &str = "for (i = 0; i < 20000; i += 1) conout(i); [2:1] = 5;";
pub const PROGRAMS: [&str; 5] = [DOUBLE, FAILING, ENDLESS, SILENT_AFTER_ONE_LINE, TALKATIVE];

/// Calls `check` with a fresh folder, which holds `n.csv`, for each engine.
fn on_both_engines(
    source: &str,
    arguments: &str,
    check: impl Fn(&mut std::process::Command, &Folder),
) {
    let arguments: Vec<_> = arguments.split_whitespace().map(String::from).collect();
    for engine in 0..2 {
        let folder = Folder::new();
        folder.write("n.csv", "n\n1\n2\n");
        check(&mut BATCH.commands(source, &folder, &arguments)[engine], &folder);
    }
}

#[test]
fn a_dash_is_standard_input_or_output() {
    on_both_engines(DOUBLE, "n.csv - --output -", |command, _| {
        command.given("n\n4\n").prints("14\nn\n2\n4\nn\n8\n");
    });
}

#[test]
fn the_output_may_replace_the_input() {
    on_both_engines(DOUBLE, "n.csv -o n.csv", |command, folder| {
        command.outcome().prints("6\n");
        assert_eq!(folder.read("n.csv"), "n\n2\n4\n");
    });
}

#[test]
fn a_failed_run_leaves_the_output_whole_and_names_the_cell_and_its_line() {
    on_both_engines(FAILING, "- --output n.csv", |command, folder| {
        let expected = "\
error: cannot do arithmetic on the string \"NA\" in cell [2:1]
 --> p.ecosl:2:15
  |
2 | [1:2] = [1:1] + [2:1];
  |               ^
  |
  = note: it is from line 3 of `<stdin>`
  = help: `isnumber` tests a value, and `number` and `text` convert one

";
        assert_eq!(command.given("\"two\nlines\"\nNA\n").fails(1, ""), expected);
        assert_eq!(folder.read("n.csv"), "n\n1\n2\n");
        folder.holds(&["cat.sprd", "n.csv", "p.ecosl"]);
    });
}

#[test]
fn a_file_that_cannot_be_used_is_refused_before_the_run() {
    for (arguments, status, words) in [
        ("missing.csv", 1, "cannot read `missing.csv`"),
        (".", 1, "cannot load `.`"),
        ("n.csv --output .", 1, "it is a folder"),
        ("n.csv --output missing/out.csv", 1, "does not exist"),
        ("n.csv --graph missing/g.svg", 1, "does not exist"),
        ("n.csv --graph g.jpg", 2, "must end in .svg or .png"),
        ("n.csv --delimiter ab", 2, "one ASCII character"),
        ("n.csv --decimal dot", 2, "point, comma"),
        ("n.csv --encoding klingon", 2, "an encoding that a browser knows"),
        ("n.csv --set limit", 2, "NAME=VALUE"),
        ("n.csv --output g.svg --graph ./g.svg", 2, "both the sheet and the graph"),
        ("n.csv --in-place --output m.csv", 2, "cannot be used with"),
        ("n.csv n.csv --in-place", 2, "exactly one input"),
        ("- --in-place", 2, "not standard input"),
    ] {
        on_both_engines(DOUBLE, arguments, |command, _| {
            drop(command.outcome().fails(status, words))
        });
    }
}

#[test]
fn a_closed_output_ends_the_run_quietly() {
    on_both_engines(ENDLESS, "", |command, _| {
        let mut child = command.spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(0), &b""[..]));
    });
}

#[test]
fn a_closed_output_does_not_keep_files_from_being_written() {
    for (arguments, written) in [("n.csv --output m.csv", "m.csv"), ("n.csv --in-place", "n.csv")] {
        on_both_engines(TALKATIVE, arguments, |command, folder| {
            command.stdout(closed_pipe()).outcome().prints("");
            assert_eq!(folder.read(written), "n\n5\n2\n");
        });
    }
}

#[test]
fn printed_text_appears_while_the_program_runs_and_an_interrupted_run_changes_nothing() {
    on_both_engines(SILENT_AFTER_ONE_LINE, "n.csv --in-place", |command, folder| {
        let mut child = command.spawn().unwrap();
        let mut line = [0; 2];
        let read = child.stdout.take().unwrap().read_exact(&mut line);
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(read.ok().map(|()| &line), Some(b"1\n"));
        assert_eq!(folder.read("n.csv"), "n\n1\n2\n");
        folder.holds(&["cat.sprd", "n.csv", "p.ecosl"]);
    });
}

#[test]
fn a_file_gets_the_byte_order_mark_of_the_first_input() {
    on_both_engines(DOUBLE, "- n.csv --output m.csv", |command, folder| {
        command.given("\u{feff}n\n4\n").prints("14\n");
        assert_eq!(folder.read("m.csv"), "\u{feff}n\n8\nn\n2\n4\n");
    });
}

#[test]
fn a_program_may_be_an_argument() {
    let folder = Folder::new();
    folder.write("n.csv", "n;m\n1;2\n");
    let run = |arguments: &[&str]| folder.tool("run -e").args(arguments).outcome();
    run(&["conout([2:2] * param(\"k\"));", "n.csv", "--set", "k=3"]).prints("6\n");
    run(&["", "n.csv", "--output", "-"]).prints("n;m\n1;2\n");
    run(&["conout(x);"]).fails(1, "--> <argument>:1:8");
    run(&["", "--strict"]).fails(2, "is for SPREADSHEET");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_one_error() {
    on_both_engines(ENDLESS, "", |command, _| {
        let said = command
            .stdout(std::fs::File::create("/dev/full").unwrap())
            .outcome()
            .fails(1, "cannot write");
        assert_eq!(said.lines().count(), 1);
    });
}

#[test]
fn the_extension_or_the_option_chooses_the_language() {
    let folder = Folder::new();
    folder.write("UPPER.ECOSL", "conout(1);");
    folder.write("cat.ecosl", folder.read("cat.sprd"));
    folder.run("run UPPER.ECOSL").prints("1\n");
    folder.run("check UPPER.ECOSL --deny-warnings").prints("");
    folder.tool("run --language ecosl -").given("conout(2);").prints("2\n");
    folder.tool("run --language spreadsheet cat.ecosl").given("3\n").prints("3");
    assert!(folder.run("UPPER.ECOSL --runtime crate").quietly().starts_with("// An EcoSL program"));
}

#[test]
fn arguments_of_the_other_language_are_refused() {
    let folder = Folder::new();
    folder.write("p.ecosl", "");
    for (arguments, words) in [
        ("run p.ecosl --strict", "'--strict' is for SPREADSHEET"),
        ("run p.ecosl --max-ticks 1", "'--max-ticks' is for SPREADSHEET"),
        ("run p.ecosl --trace", "'--trace' is for SPREADSHEET"),
        ("build p.ecosl --style reference", "'--style' is for SPREADSHEET"),
        ("p.ecosl --runtime embedded", "'--runtime' is for SPREADSHEET"),
        ("run --language ecosl - -", "both the program and its data"),
        ("debug p.ecosl", "the debugger is for SPREADSHEET"),
        ("run cat.sprd data.csv", "a file of data is for EcoSL"),
        ("run cat.sprd --graph g.svg", "'--graph' is for EcoSL"),
    ] {
        folder.run(arguments).fails(2, words);
    }
}

#[test]
fn the_source_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("p.ecosl", "[1:1] = 1;");
    for arguments in
        ["run p.ecosl --output ./p.ecosl", "p.ecosl -o p.ecosl", "build p.ecosl -o p.ecosl"]
    {
        folder.run(arguments).fails(1, "it is the source");
    }
}

#[test]
fn a_source_may_be_saved_as_any_editor_does() {
    let source = "// größe\nconout(“é”,\u{a0}1);\n";
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = Folder::new();
    for bytes in [
        format!("\u{feff}{source}").into_bytes(),
        source.replace('\n', "\r").into_bytes(),
        utf16(&source.replace('\n', "\r\n")),
        b"// gr\xf6\xdfe\nconout(\x93\xe9\x94,\xa01);".to_vec(),
    ] {
        folder.write("p.ecosl", bytes);
        assert_eq!(folder.run("run p.ecosl").stdout, "é1\n");
    }
}

#[test]
fn a_hostile_source_gets_a_short_list_of_errors() {
    let folder = Folder::new();
    for (source, words) in [
        ("x = ;\n".repeat(100_000), "has 20 errors or more"),
        ("\0\u{1}\u{1b}".repeat(10_000), "this is a binary file"),
        (format!("x = \"{}\" 1;", "é".repeat(1 << 20)), "expected `;`"),
        ("(".repeat(100_000), "limit of 256 levels"),
        ("if (1) ".repeat(100_000), "limit of 256 levels"),
        (format!("x = {}1;", "-".repeat(100_000)), "limit of 256 levels"),
        (format!("{}1;", "x = ".repeat(100_000)), "limit of 256 levels"),
    ] {
        folder.write("p.ecosl", source);
        let said = folder.run("check p.ecosl").fails(1, words);
        assert!(said.len() < 10_000 && !said.contains(['\0', '\u{1b}']), "{said}");
    }
}
