//! The debugger in a pseudo-terminal, whose screen is emulated.

use std::io::{Read, Write};
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use pty_process::Size;
use pty_process::blocking::{self, Pty};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

use crate::folder::{BINARY, Folder};

/// Only a test that fails waits so long.
const PATIENCE: Duration = Duration::from_secs(60);
const ROWS: u16 = 24;
const COLUMNS: u16 = 80;

pub struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    _folder: Folder,
}

impl Terminal {
    /// Debugs `source`. Without `input` the debugger asks for it.
    pub fn debug(source: &str, input: Option<&str>) -> Terminal {
        let mut command = blocking::Command::new(BINARY).args(["debug", "p.sprd"]);
        if input.is_some() {
            command = command.arg("--input=input");
        }
        let mut terminal = Terminal::start(command.env("TERM", "xterm"), source, input);
        terminal.shows(&["tick 0", "q quit"]);
        terminal
    }

    /// Runs a shell's script, in which `$0` is the tool and `source` is in `p.sprd`.
    pub fn script(script: &str, source: &str) -> Terminal {
        let command = blocking::Command::new("sh").args(["-c", script, BINARY]);
        Terminal::start(command.env("TERM", "xterm"), source, None)
    }

    fn start(command: blocking::Command, source: &str, input: Option<&str>) -> Terminal {
        let folder = Folder::new();
        folder.write("p.sprd", source);
        folder.write("input", input.unwrap_or(""));
        let (pty, pts) = blocking::open().unwrap();
        pty.resize(Size::new(ROWS, COLUMNS)).unwrap();
        let child = command.current_dir(folder.path("")).spawn(pts).unwrap();
        let pty = Arc::new(pty);
        let reader = pty.clone();
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = (&*reader).read(&mut bytes) {
                sender.send(bytes[..count].to_vec()).ok();
            }
        });
        let emulator = vt100::Parser::new(ROWS.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0);
        Terminal { pty, child, output, emulator, _folder: folder }
    }

    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Waits until the screen has all of these at once. A run of spaces counts as one, and as none before `]`.
    #[track_caller]
    pub fn shows(&mut self, texts: &[&str]) -> &mut Terminal {
        self.wait_for(&format!("{texts:?}"), |screen| {
            let words = screen
                .contents()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .replace(" ]", "]");
            texts.iter().all(|text| words.contains(text))
        })
    }

    #[track_caller]
    pub fn wait_for(
        &mut self,
        what: &str,
        holds: impl Fn(&vt100::Screen) -> bool,
    ) -> &mut Terminal {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.emulator.screen()) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) if Instant::now() < deadline => self.emulator.process(&bytes),
                _ => panic!("no {what} on the screen:\n{}", self.emulator.screen().contents()),
            }
        }
        self
    }

    pub fn resize(&mut self, rows: u16, columns: u16) -> &mut Terminal {
        self.emulator.screen_mut().set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        self.pty.resize(Size::new(rows, columns)).unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Terminal {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    /// Checks that the debugger ends, and leaves the terminal as it found it.
    #[track_caller]
    pub fn is_restored(&mut self) -> ExitStatus {
        assert!(self.emulator.screen().alternate_screen());
        self.wait_for("restored screen", |screen| {
            !screen.alternate_screen() && !screen.hide_cursor()
        });
        let status = self.child.wait().unwrap();
        let modes = tcgetattr(&*self.pty).unwrap().local_modes;
        assert!(modes.contains(LocalModes::ECHO | LocalModes::ICANON));
        status
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
