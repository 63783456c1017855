//! Drives a machine through a script, and writes down all that can be observed of it.
//!
//! This file is built twice: into the tests for the interpreter, and into each batch for compiled code.
//!
//! A script is a list of `run OPTIONS`, `step OPTIONS`, `set CELL` and `clear CELL` (for the cell's place).

use std::io::{self, Read};
use std::process::{self, ExitCode};
use std::time::Duration;
use std::{env, thread};

use sprd_runtime::compiled::Program;
use sprd_runtime::error::Warning;
use sprd_runtime::host::Host;
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::Machine;
use sprd_runtime::standalone::{self, Request};
use sprd_runtime::syntax;

/// Holds the index of the program that a batch is to run.
pub const PROGRAM_VARIABLE: &str = "SPRD_BATCH_PROGRAM";
/// Makes a batch take its other arguments as a script.
pub const FLAG: &str = "--probe";
/// Input arrives in pieces of this size, so lines are split and the program often has to wait.
const PIECE: usize = 13;
const STACK_BYTES: usize = 2 << 20;
/// Wrong code may never end.
const PATIENCE: Duration = Duration::from_secs(600);

#[allow(dead_code, reason = "only batches call it")]
pub fn main(programs: &[&'static Program]) -> ExitCode {
    let program = programs[env::var(PROGRAM_VARIABLE).unwrap().parse::<usize>().unwrap()];
    if env::args().nth(1).is_none_or(|first| first != FLAG) {
        return standalone::main(program);
    }
    thread::spawn(|| {
        thread::sleep(PATIENCE);
        eprintln!("still running after {PATIENCE:?}");
        process::exit(1);
    });
    let script = env::args().skip(2).collect::<Vec<_>>();
    let mut input = Vec::new();
    io::stdin().read_to_end(&mut input).unwrap();
    on_small_stack(|| {
        let mut machine = Machine::compiled(program, Limits::DEFAULT).unwrap();
        print!("{}", transcript(&mut machine, &script, &input));
        eprint!("{} {}", machine.ticks(), machine.fused_ticks());
    });
    ExitCode::SUCCESS
}

pub fn on_small_stack<T: Send>(task: impl FnOnce() -> T + Send) -> T {
    let builder = thread::Builder::new().stack_size(STACK_BYTES);
    thread::scope(|scope| builder.spawn_scoped(scope, task).unwrap().join().unwrap())
}

pub fn transcript(machine: &mut Machine, script: &[String], input: &[u8]) -> String {
    let mut host = Recorder { input, taken: 0, arrived: 0, transcript: Vec::new() };
    for action in script {
        host.note(action);
        let (verb, rest) = action.split_once(' ').unwrap_or((action, ""));
        if let "set" | "clear" = verb {
            let entry = syntax::parse(rest).unwrap().entries.remove(0);
            machine.set(entry.coord, (verb == "set").then_some(entry.cell));
            continue;
        }
        let Ok(Request::Run(options)) = Request::parse(rest.split_whitespace().map(Into::into))
        else {
            panic!("wrong options in {action:?}")
        };
        machine.set_limits(options.limits);
        machine.set_strict(options.strict);
        let end = match verb {
            "run" => machine.run(&mut host).map(|()| "Halted".to_owned()),
            "step" => machine.step(&mut host).map(|status| format!("{status:?}")),
            _ => panic!("wrong verb in {action:?}"),
        };
        let end = end.unwrap_or_else(|error| format!("error: {error}"));
        let ticks = machine.ticks();
        let taken = host.taken;
        let count = machine.cell_count();
        host.note(&format!("{end}; {ticks} ticks, {taken} bytes taken, {count} cells"));
        let mut cells: Vec<_> = machine.cells().collect();
        cells.sort_by_key(|&(coord, _)| coord);
        for (coord, cell) in &cells {
            host.transcript.extend(format!("{}\n", cell.line(*coord)).bytes());
        }
    }
    String::from_utf8(host.transcript).expect("output is UTF-8")
}

/// Puts output, warnings and waits for input into one transcript, so that their order is compared too.
struct Recorder<'a> {
    input: &'a [u8],
    taken: usize,
    arrived: usize,
    transcript: Vec<u8>,
}

impl Recorder<'_> {
    fn note(&mut self, event: &str) {
        self.transcript.extend(format!("\n[{event}]\n").bytes());
    }
}

impl Host for Recorder<'_> {
    fn fill_input(&mut self) -> io::Result<&[u8]> {
        if self.taken == self.arrived && self.arrived < self.input.len() {
            self.note(&format!("waits for byte {}", self.taken));
            self.arrived = self.input.len().min(self.arrived + PIECE);
        }
        Ok(&self.input[self.taken..self.arrived])
    }

    fn consume_input(&mut self, bytes: usize) {
        self.taken += bytes;
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.transcript.extend(bytes);
        Ok(())
    }

    fn warn(&mut self, warning: Warning) {
        self.note(&format!("warning: {warning}"));
    }

    fn is_interactive(&self) -> bool {
        false
    }
}
