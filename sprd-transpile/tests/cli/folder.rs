//! A fresh folder to run the binary in, and checks on how a run ended.

use std::ffi::OsStr;
use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_sprd-transpile");
pub const CAT: &str = "I(0,1)\nS(0,2): (0,0) <= (0,1) $\n";

/// The binary runs in `work`, with its cache and its temporary files beside that.
pub struct Folder(TempDir);

impl Folder {
    /// It starts with `cat.sprd`.
    pub fn new() -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        fs::create_dir(folder.beside("work")).unwrap();
        fs::create_dir(folder.beside("tmp")).unwrap();
        folder.write("cat.sprd", CAT);
        folder
    }

    pub fn beside(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.beside("work").join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Checks that the folder holds just these files, and that no temporary file is left.
    #[track_caller]
    pub fn holds(&self, names: &[&str]) {
        assert_eq!(list(&self.beside("work")), names);
        assert_eq!(list(&self.beside("tmp")), [""; 0]);
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.beside("work"));
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.env("XDG_CACHE_HOME", self.beside("cache")).env("TMPDIR", self.beside("tmp"));
        command.env_remove("CLICOLOR_FORCE").env_remove("RUSTFLAGS");
        command.env_remove("CARGO_ENCODED_RUSTFLAGS");
        command
    }

    /// The binary with these space-separated arguments.
    pub fn tool(&self, arguments: &str) -> Command {
        let mut command = self.command(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.tool(arguments).outcome()
    }

    /// A stand-in for rustc, for tests of what happens around it. `script` builds a program, at the path in `$out`.
    ///
    /// Its version is `$FAKE_VERSION`. It logs its arguments in `runtimes` or `programs`, beside the folder.
    #[cfg(unix)]
    pub fn fake_rustc(&self, script: &str) -> PathBuf {
        let start = r#"case "$*" in
-vV) echo "rustc ${FAKE_VERSION:-9.0.0} (fake)"; exit;;
*=rlib*) log=runtimes;;
*) log=programs;;
esac
(IFS='|'; echo "$*") >> "${0%/*}/$log"
while [ "$1" != -o ]; do shift; done
out=$2
[ $log = programs ] || { echo library > "$out"; exit; }"#;
        self.script("rustc", &format!("{start}\n{script}"))
    }

    /// The lines of a log beside the folder.
    #[cfg(unix)]
    pub fn log(&self, name: &str) -> Vec<String> {
        let log = fs::read_to_string(self.beside(name)).unwrap_or_default();
        log.lines().map(String::from).collect()
    }

    /// An executable shell script beside the folder.
    #[cfg(unix)]
    pub fn script(&self, name: &str, script: &str) -> PathBuf {
        let path = self.beside(name);
        let text = format!("#!/bin/sh\n{script}\n");
        // Were it written here, a child of another test could inherit it open, and it could not be executed.
        let mut install = self.command("sh");
        install.args(["-c", r#"cat > "$0" && chmod +x "$0""#]).arg(&path).given(text).prints("");
        path
    }
}

pub fn list(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().to_string_lossy().into_owned()).collect();
    names.sort();
    names
}

pub trait Run {
    fn outcome(&mut self) -> Outcome;
    /// Runs with this standard input.
    fn given(&mut self, input: impl AsRef<[u8]>) -> Outcome;
}

impl Run for Command {
    fn outcome(&mut self) -> Outcome {
        self.output().unwrap().into()
    }

    fn given(&mut self, input: impl AsRef<[u8]>) -> Outcome {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_ref()).and_then(|()| file.rewind()).unwrap();
        self.stdin(file).outcome()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Outcome {
    fn from(Output { status, stdout, stderr }: Output) -> Outcome {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { status: status.code(), stdout: text(stdout), stderr: text(stderr) }
    }
}

impl Outcome {
    /// Checks that it succeeded with nothing on standard error, and gives its output.
    #[track_caller]
    pub fn quietly(self) -> String {
        assert_eq!((self.status, &*self.stderr), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    pub fn prints(self, expected: &str) {
        assert_eq!(self.quietly(), expected);
    }

    /// Checks that it failed with these words and printed nothing, and gives its standard error.
    #[track_caller]
    pub fn fails(self, status: i32, words: &str) -> String {
        assert_eq!((self.status, &*self.stdout), (Some(status), ""), "{}", self.stderr);
        assert!(self.stderr.contains(words), "no {words:?} in:\n{}", self.stderr);
        self.stderr
    }
}

/// An output whose reader has gone, as after `| head`.
#[cfg(target_os = "linux")]
pub fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

#[cfg(target_os = "linux")]
pub fn full_device() -> fs::File {
    fs::File::options().write(true).open("/dev/full").unwrap()
}
