//! Running a command to its end.

use std::io::Write;
use std::process::{Command, Output, Stdio};
use std::thread;

#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// A quiet end after printing `stdout`.
    pub fn success(stdout: impl Into<String>) -> Outcome {
        Outcome { status: Some(0), stdout: stdout.into(), stderr: String::new() }
    }

    /// Whether it ended with status 1 and one message, which has these words.
    pub fn is_error(&self, words: &str) -> bool {
        self.status == Some(1)
            && self.stderr.starts_with("error: ")
            && self.stderr.lines().count() == 1
            && self.stderr.contains(words)
    }
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Outcome {
        let text = |bytes| String::from_utf8(bytes).expect("what a program prints is UTF-8");
        Outcome {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

pub fn tool() -> Command {
    Command::new(env!("CARGO_BIN_EXE_sprd-transpile"))
}

/// A shell that runs `script`, in which `"$@"` is the command.
#[cfg(unix)]
pub fn in_shell(script: &str, command: &Command) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, "sh"]).arg(command.get_program()).args(command.get_args());
    shell.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    shell
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let input = input.as_ref();
    thread::scope(|scope| {
        // A program need not read all its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap().into()
    })
}
