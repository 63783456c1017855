//! Input and output: odd lines, prompts, and streams that close or fail.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, mpsc};
use std::thread;
use std::time::Duration;

use crate::support::{Batch, Engine, Outcome, assert_none, run};

/// Prints each line in brackets.
const ECHO: &str = "\
I(1,0)
V(2,0): 0
S(1,1): None (2,0) (1,0) $ None = ? <= (2,0) $ 1 +
S(1,2): None (0,0) (1,0) $ None = ? <= '[' (1,0) $ + ']' +
";
const COUNT_FOR_EVER: &str = "\
V(1,0): 0
S(1,1): (1,0) <= (1,0) $ 1 +
S(1,2): (0,0) <= (1,0) $ '' C '\\n' +
";
const ONE_WORD: &str = "S(1,2): (0,0) <= 'word'";
/// Prints a prompt in one tick, and in the next the line that it reads.
const DIALOGUE: &str = "\
I(1,0)
V(2,0): 0
V(3,0): (1,0) $ '? ' (2,0) $ ?
S(1,1): (2,0) None (3,0) $ ? <= (2,0) $ ~
S(1,2): (0,0) None (3,0) $ ? <= (3,0) $
";

/// So many plain lines bring compiled code into its fused tick.
const WARM_UP: usize = 40;
const PATIENCE: Duration = Duration::from_secs(60);

static BATCH: LazyLock<Batch> =
    LazyLock::new(|| Batch::new("streams", [ECHO, COUNT_FOR_EVER, ONE_WORD, DIALOGUE]));

fn on_both_engines(source: &str) -> [Command; 2] {
    Engine::BOTH.map(|engine| BATCH.command(source, engine))
}

fn spawn(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn lines_are_read_as_the_language_says() {
    let long = "é".repeat(100_000);
    let long_echo = format!("[{}]", "é".repeat(100_000));
    let lines = [
        ("", ""),
        ("\n", "[]"),
        ("a\nb", "[a][b]"),
        ("a\r\nb\r\n\r\n", "[a][b][]"),
        ("a\rb\r\r\nc\r", "[a\rb\r][c\r]"),
        ("a\n\u{feff}b\n", "[a][\u{feff}b]"),
        ("\0\na\0b\n", "[\0][a\0b]"),
        (" \t\u{a0}\u{2028}\u{85}\x1a\n", "[ \t\u{a0}\u{2028}\u{85}\x1a]"),
        (&long, &long_echo),
    ];
    let warm =
        lines.map(|(input, echo)| ("w\n".repeat(WARM_UP) + input, "[w]".repeat(WARM_UP) + echo));
    let marked = [("\u{feff}", ""), ("\u{feff}\n", "[]"), ("\u{feff}\u{feff}a", "[\u{feff}a]")];
    let cold =
        lines.into_iter().chain(marked).map(|(input, echo)| (input.to_owned(), echo.to_owned()));
    let mut failures = Vec::new();
    for (input, echo) in cold.chain(warm) {
        for mut command in on_both_engines(ECHO) {
            let outcome = run(&mut command, &input);
            if outcome != Outcome::success(&echo) {
                failures
                    .push(format!("{:.500}", format!("{command:?} < {input:.200?}: {outcome:?}")));
            }
        }
    }
    assert_none(failures);
}

#[test]
fn a_bad_line_is_named_after_the_output_before_it() {
    let lines: [(&[u8], &str); 4] = [
        (b"caf\xe9\nmore\n", "is not UTF-8, from byte 4"),
        (b"\xff\xfea\0", "is not UTF-8, from byte 1"),
        (b"ends in \xf0\x9f\x98", "is not UTF-8, from byte 9"),
        (b"one byte over the limit!!\r\n", "is longer than the limit of 24 bytes (--max-string)"),
    ];
    for (line, cause) in lines {
        for before in [0, WARM_UP] {
            for mut command in on_both_engines(ECHO) {
                let input = [&b"w\n".repeat(before), line].concat();
                let outcome = run(command.arg("--max-string=24"), input);
                assert!(
                    outcome.is_error(&format!("input line {} {cause}", before + 1)),
                    "{outcome:?}"
                );
                assert_eq!(outcome.stdout, "[w]".repeat(before));
            }
        }
    }
}

#[test]
fn a_prompt_shows_before_the_program_waits() {
    for mut command in on_both_engines(DIALOGUE) {
        let mut child = spawn(&mut command);
        let mut input = child.stdin.take().unwrap();
        let mut output = child.stdout.take().unwrap();
        let (finish, finished) = mpsc::channel();
        thread::spawn(move || {
            let mut expect = |text: &str| {
                let mut printed = vec![0; text.len()];
                output.read_exact(&mut printed).unwrap();
                assert_eq!(printed, text.as_bytes());
            };
            // In some rounds the next line has begun to arrive, which must not count as having it.
            for (typed, echo) in [("a\n", "a"), ("b\nc", "b"), ("d\n", "cd")].repeat(WARM_UP) {
                expect("? ");
                input.write_all(typed.as_bytes()).unwrap();
                expect(echo);
            }
            expect("? ");
            finish.send(()).unwrap();
        });
        let dialogue = finished.recv_timeout(PATIENCE).inspect_err(|_| child.kill().unwrap());
        assert_eq!((dialogue, child.wait().unwrap().code()), (Ok(()), Some(0)), "{command:?}");
    }
}

#[test]
fn an_endless_printer_ends_quietly_when_its_reader_goes() {
    for mut command in on_both_engines(COUNT_FOR_EVER) {
        let mut child = spawn(&mut command);
        let mut head = [0; 6];
        child.stdout.take().unwrap().read_exact(&mut head).unwrap();
        assert_eq!(&head, b"0\n1\n2\n");
        assert_eq!(Outcome::from(child.wait_with_output().unwrap()), Outcome::success(""));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn streams_that_are_closed_or_fail() {
    let cases = [
        (ECHO, "<&-", None),
        (ONE_WORD, ">&-", None),
        (ECHO, "</", Some("cannot read the input")),
        (ONE_WORD, ">/dev/full", Some("cannot write the output")),
        (COUNT_FOR_EVER, ">/dev/full", Some("cannot write the output")),
        (DIALOGUE, ">/dev/full", Some("cannot write the output")),
    ];
    for (source, redirection, error) in cases {
        for command in on_both_engines(source) {
            let script = format!("exec \"$@\" {redirection}");
            let outcome = run(&mut crate::support::in_shell(&script, &command), "");
            let is_right = error.map_or(outcome == Outcome::success(""), |it| outcome.is_error(it));
            assert!(is_right, "{command:?} {redirection}: {outcome:?}");
        }
    }
}
