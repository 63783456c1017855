//! One run of a program: its ticks, input, output and warnings.

mod cells;
mod copies;
mod engine;
mod names;
mod ranges;
mod start;

use std::cell::{Ref, RefCell};
use std::collections::VecDeque;
use std::io::{BufRead, Write};
use std::{fmt, mem};

use sprd_runtime::error as runtime;
use sprd_runtime::host::{Host, Streams};
use sprd_runtime::machine::{self, Machine};

pub use self::copies::Snapshot;
use self::engine::Engine;
use crate::recalculation::Evaluations;
use crate::{Error, Limits, Program, Warning, streams};

/// One run of a [`Program`], driven by its host.
///
/// Cells can be read and set between any two ticks. A compiled program stays right whatever is set: where its code no
/// longer fits the grid, the interpreter takes over.
///
/// ```
/// let factorial = sprd::sprd! {
///     V(1,0): 0 // n
///     V(2,0): 1 // the product so far
///     S(1,1): (1,0) None (1,0) $ ? <= (1,0) $ 1 -
///     S(2,1): (2,0) None (1,0) $ ? <= (2,0) $ (1,0) $ *
/// };
/// let mut sheet = factorial.instance()?;
/// sheet.set((1, 0), 10)?;
/// sheet.run()?;
/// assert_eq!(u64::try_from(sheet.get((2, 0))?)?, 3_628_800);
/// # Ok::<(), sprd::Error>(())
/// ```
///
/// It stays on the thread that made it. To go on with it on another, send a [`Snapshot`].
pub struct Instance {
    program: Program,
    is_strict: bool,
    /// Reading a cell changes nothing that a caller can see, but the engine remembers the values.
    engine: RefCell<Engine>,
    input: VecDeque<u8>,
    output: String,
    warnings: Vec<Warning>,
}

/// How a tick ended. [`Instance::step`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It changed a cell, so the program goes on.
    Running,
    /// It changed nothing. Another tick may still be run, for example after setting a cell.
    Halted,
}

type Action<T> = fn(&mut Machine, &mut dyn Host) -> Result<T, runtime::Error>;

impl Instance {
    pub(crate) fn new(program: Program, machine: Machine) -> Instance {
        Instance {
            engine: RefCell::new(Engine::new(machine, program.recalculation())),
            program,
            is_strict: false,
            input: VecDeque::new(),
            output: String::new(),
            warnings: Vec::new(),
        }
    }

    /// Runs one tick, which reads from [`Instance::push_input`] and prints to [`Instance::take_output`].
    ///
    /// ```
    /// use sprd::Status;
    ///
    /// let mut sheet = sprd::sprd! { S(1,1): (1,0) <= 5 }.instance()?;
    /// assert_eq!(sheet.step()?, Status::Running);
    /// assert_eq!(sheet.step()?, Status::Halted);
    /// assert_eq!(sheet.ticks(), 2);
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::run`].
    pub fn step(&mut self) -> Result<Status, Error> {
        self.with_own_streams(Machine::step).map(Status::from_runtime)
    }

    /// Runs ticks, as [`Instance::step`] does, until the program halts.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! {
    ///     I(1,0)
    ///     S(1,1): (0,0) <= "Hello, " (1,0) $ +
    /// }
    /// .instance()?;
    /// sheet.push_input("Ada\n");
    /// sheet.run()?;
    /// assert_eq!(sheet.take_output(), "Hello, Ada");
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the run passes one of its [`Limits`], or is strict and a write cannot be made. The grid is then as the last
    /// whole tick left it, and the run can go on once the cause is put right.
    pub fn run(&mut self) -> Result<(), Error> {
        self.with_own_streams(Machine::run)
    }

    /// Like [`Instance::step`], on any reader and writer.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { V(0,0): 6 7 * }.instance()?;
    /// let mut output = Vec::new();
    /// sheet.step_with(std::io::empty(), &mut output)?;
    /// assert_eq!(output, b"42");
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::run_with`].
    pub fn step_with(&mut self, input: impl BufRead, output: impl Write) -> Result<Status, Error> {
        let machine = self.engine.get_mut().for_ticks();
        let status = act(machine, input, output, &mut self.warnings, Machine::step);
        status.map(Status::from_runtime).map_err(Error::from_runtime)
    }

    /// Like [`Instance::run`], on any reader and writer.
    ///
    /// It takes only the lines that the program reads. Output is flushed before it waits for input, and before it returns.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { I(0,0) }.instance()?;
    /// let mut input = &b"one\ntwo\n"[..];
    /// let mut output = Vec::new();
    /// sheet.run_with(&mut input, &mut output)?;
    /// assert_eq!((&output[..], input), (&b"one"[..], &b"two\n"[..]));
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::run`], and if reading or writing fails, or a line of input is not UTF-8.
    pub fn run_with(&mut self, input: impl BufRead, output: impl Write) -> Result<(), Error> {
        let machine = self.engine.get_mut().for_ticks();
        act(machine, input, output, &mut self.warnings, Machine::run).map_err(Error::from_runtime)
    }

    /// Adds lines for [`Instance::step`] and [`Instance::run`] to read. When they run out, I cells give `None`.
    ///
    /// The last line needs no ending: the next call starts another.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! {
    ///     I(1,0)
    ///     S(1,1): (0,0) <= (1,0) $ "" C ";" +
    /// }
    /// .instance()?;
    /// sheet.push_input("one");
    /// sheet.push_input("two\nthree\n");
    /// for _ in 0..4 {
    ///     sheet.step()?;
    /// }
    /// assert_eq!(sheet.take_output(), "one;two;three;None;");
    /// # Ok::<(), sprd::Error>(())
    /// ```
    pub fn push_input(&mut self, lines: &str) {
        self.input.extend(lines.as_bytes());
        if !lines.is_empty() && !lines.ends_with('\n') {
            self.input.push_back(b'\n');
        }
    }

    /// What [`Instance::step`] and [`Instance::run`] have printed since the last call.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { V(0,0): "once" }.instance()?;
    /// sheet.run()?;
    /// assert_eq!(sheet.take_output(), "once");
    /// assert_eq!(sheet.take_output(), "");
    /// # Ok::<(), sprd::Error>(())
    /// ```
    pub fn take_output(&mut self) -> String {
        mem::take(&mut self.output)
    }

    /// The writes that could not be made since the last call. Each writing cell warns once. [`Warning`] has an example.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        mem::take(&mut self.warnings)
    }

    /// How many ticks have run. [`Instance::step`] has an example.
    #[must_use]
    pub fn ticks(&self) -> u64 {
        self.machine().ticks()
    }

    /// Replaces the limits that came from the program.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! {
    ///     V(1,0): 0
    ///     S(1,1): (1,0) <= (1,0) $ 1 +
    /// }
    /// .instance()?;
    /// for slice in 1..=3 {
    ///     sheet.set_limits(sprd::Limits::new().max_ticks(sheet.ticks() + 1000));
    ///     assert_eq!(sheet.run().unwrap_err().kind(), sprd::ErrorKind::TickLimit);
    ///     assert_eq!(sheet.get((1, 0))?, (slice * 1000).into());
    /// }
    /// # Ok::<(), sprd::Error>(())
    /// ```
    pub fn set_limits(&mut self, limits: Limits) {
        self.engine.get_mut().set_limits(limits.to_runtime());
    }

    /// Chooses whether a write that cannot be made is an error instead of a warning.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { F(1,1): (1,0) <= "not a cell" }.instance()?;
    /// sheet.set_strict(true);
    /// assert_eq!(sheet.run().unwrap_err().kind(), sprd::ErrorKind::BadWrite);
    /// # Ok::<(), sprd::Error>(())
    /// ```
    pub fn set_strict(&mut self, strict: bool) {
        self.is_strict = strict;
        self.engine.get_mut().set_strict(strict);
    }

    pub(crate) fn machine(&self) -> Ref<'_, Machine> {
        Ref::map(self.engine.borrow(), Engine::machine)
    }

    pub(crate) fn evaluations(&self) -> Evaluations {
        self.engine.borrow().evaluations()
    }

    fn with_own_streams<T>(&mut self, action: Action<T>) -> Result<T, Error> {
        let machine = self.engine.get_mut().for_ticks();
        streams::capture(&mut self.output, machine.limits().memory, |output| {
            act(machine, &mut self.input, output, &mut self.warnings, action)
        })
    }
}

fn act<T>(
    machine: &mut Machine,
    input: impl BufRead,
    output: impl Write,
    warnings: &mut Vec<Warning>,
    action: Action<T>,
) -> Result<T, runtime::Error> {
    let warn = |warning: runtime::Warning| {
        warnings.push(Warning::new(Some(warning.writer.coord), warning));
    };
    action(machine, &mut Streams::new(input, output, warn))
}

impl Status {
    fn from_runtime(status: machine::Status) -> Status {
        match status {
            machine::Status::Running => Status::Running,
            machine::Status::Halted => Status::Halted,
        }
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Instance")
            .field("ticks", &self.ticks())
            .field("cells", &self.machine().cell_count())
            .finish_non_exhaustive()
    }
}
