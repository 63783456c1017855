//! The programs in examples/ and in the docs do what is written beside them, on both engines.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use crate::support::{Batch, Engine, Outcome, assert_none, run, tool};

const PAGES: [&str; 2] = ["docs/guide.md", "docs/debugging.md"];

static EXAMPLES: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let names = fs::read_dir(path("examples")).unwrap().map(|it| it.unwrap().file_name());
    let stems = names.filter_map(|name| Some(name.to_str()?.strip_suffix(".sprd")?.to_owned()));
    stems.map(|stem| (stem.clone(), read(&format!("examples/{stem}.sprd")))).collect()
});

/// Each by the file name in its first line.
static LISTINGS: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let name = |source: &str| source.lines().next().unwrap().replace("// ", "");
    blocks("sprd").into_iter().map(|source| (name(&source), source)).collect()
});

static BATCH: LazyLock<Batch> =
    LazyLock::new(|| Batch::new("examples", EXAMPLES.values().chain(LISTINGS.values())));

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

fn read(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap()
}

fn blocks(language: &str) -> Vec<String> {
    let text = PAGES.map(read).concat();
    let blocks =
        text.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    blocks.map(str::to_owned).collect()
}

/// Both streams, in the order in which a terminal would show them.
fn screen(mut command: Command, input: &str) -> String {
    let (mut reader, writer) = io::pipe().unwrap();
    command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
    let mut child = command.spawn().unwrap();
    drop(command);
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    child.wait().unwrap();
    text
}

#[test]
fn examples_print_their_output_and_have_no_warnings() {
    assert!(EXAMPLES.len() >= 12);
    for (name, source) in &*EXAMPLES {
        let input = fs::read(path(&format!("examples/{name}.in"))).unwrap_or_default();
        let expected = Outcome::success(read(&format!("examples/{name}.out")));
        for engine in Engine::BOTH {
            assert_eq!(
                run(&mut BATCH.command(source, engine), &input),
                expected,
                "{name}, {engine:?}"
            );
        }
        let traced = run(BATCH.command(source, Engine::Interpreted).arg("--trace"), &input);
        assert_eq!((traced.status, traced.stdout), (Some(0), expected.stdout), "{name}, traced");
        assert_eq!(run(tool().args(["check", "-"]), source), Outcome::success(""), "{name}");
    }
}

#[test]
fn the_quine_is_its_own_output() {
    assert_eq!(read("examples/quine.out"), EXAMPLES["quine"]);
}

#[test]
fn the_truth_machine_goes_on_after_a_one() {
    for engine in Engine::BOTH {
        let outcome = run(BATCH.command(&EXAMPLES["truth"], engine).arg("--max-ticks=500"), "1\n");
        assert_eq!(outcome.stdout, "1".repeat(500));
        assert!(outcome.is_error("still changing: (2,0) [pulse]\n"), "{engine:?}: {outcome:?}");
    }
}

/// Each `console` block is `$ [printf 'INPUT' | ]sprd-transpile COMMAND FILE [OPTIONS]`, and what that shows.
#[test]
fn the_docs_show_what_their_commands_give() {
    let folder = tempfile::tempdir().unwrap();
    for (name, source) in &*LISTINGS {
        fs::write(folder.path().join(name), source).unwrap();
    }
    let mut failures = Vec::new();
    let mut unused = LISTINGS.clone();
    for block in blocks("console") {
        let (line, expected) = block.split_once('\n').unwrap();
        let (pipe, arguments) = line.split_once("sprd-transpile ").unwrap();
        let input = pipe.split('\'').nth(1).unwrap_or("").replace("\\n", "\n");
        let arguments: Vec<&str> = arguments.split(' ').collect();
        let source = &LISTINGS[arguments[1]];
        let options = &arguments[2..];
        unused.remove(arguments[1]);

        let mut commands = vec![tool()];
        commands[0].args(&arguments).current_dir(folder.path()).env("NO_COLOR", "1");
        if arguments[0] == "run" {
            assert_eq!(run(tool().args(["check", "-"]), source), Outcome::success(""), "{line}");
            if !options.contains(&"--trace") && !options.contains(&"--watch") {
                commands.push(BATCH.command(source, Engine::Compiled));
                commands[1].args(options);
            }
        }
        let screens = commands.into_iter().map(|command| screen(command, &input));
        let wrong = screens.filter(|screen| screen.trim_end() != expected.trim_end());
        failures.extend(wrong.map(|screen| format!("{line}\n{screen}")));
    }
    failures.extend(unused.into_keys().map(|name| format!("no command uses {name}")));
    assert_none(failures);
}
