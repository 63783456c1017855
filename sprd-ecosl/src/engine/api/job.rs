//! One run of a program.

use std::io::{self, Read, Write};

use super::error::{Error, Message};
use super::outcome::Outcome;
use super::program::Program;
use crate::engine::csv::{self, DateOrder, DecimalMark, Delimiter, Encoding};
use crate::engine::export::{self, Export};
use crate::engine::graph::Graph;
use crate::engine::machine::{Draw, Host, Machine, Settings};
use crate::engine::meter::{Enforced, Limits};
use crate::engine::sheet::Sheet;
use crate::engine::stop::{self, Stop};
use crate::report::printable;

/// A run that is being prepared. It reads and writes nothing but what it is handed.
///
/// ```
/// use sprd_ecosl::Program;
///
/// let double = Program::parse("double.ecosl", r#"scale(column("n"), 2);"#)?;
/// let mut warnings = Vec::new();
/// let outcome = double
///     .job()
///     .input("counts.csv", "id,n\n007,21\n".as_bytes())
///     .on_warning(|warning| warnings.push(warning))
///     .run(std::io::sink())?;
///
/// let mut csv = Vec::new();
/// outcome.write_csv(&mut csv)?;
/// assert_eq!(csv, b"id,n\n007,42\n");
/// assert_eq!(outcome.number(2, 2), Some(42.0));
/// assert!(warnings.is_empty());
/// # Ok::<(), sprd_ecosl::Error>(())
/// ```
#[must_use = "a job does nothing until it is run"]
pub struct Job<'a> {
    program: &'a Program,
    inputs: Vec<(String, Box<dyn Read + 'a>)>,
    settings: Settings,
    raw_text: bool,
    limits: Limits,
    warn: Box<dyn FnMut(Message) + 'a>,
    draw: Option<Box<Draw<'a>>>,
    progress: Box<Progress<'a>>,
}

type Progress<'a> = dyn FnMut(Option<(&str, f64)>) + 'a;

impl Program {
    /// Prepares a run, to which inputs and options can be added.
    pub fn job(&self) -> Job<'_> {
        Job::new(self)
    }

    /// Runs the program on the text of one CSV file, and gives what it prints.
    ///
    /// Warnings are dropped; [`Job::on_warning`] receives them.
    ///
    /// # Errors
    ///
    /// Fails if the text cannot be loaded, or if the program does.
    pub fn run_with_csv(&self, csv: &str) -> Result<String, Error> {
        let mut output = Vec::new();
        self.job().input("input", csv.as_bytes()).run(&mut output)?;
        Ok(String::from_utf8_lossy(&output).into_owned())
    }
}

impl<'a> Job<'a> {
    fn new(program: &'a Program) -> Self {
        Job {
            program,
            inputs: Vec::new(),
            settings: Settings::default(),
            raw_text: false,
            limits: Limits::DEFAULT,
            warn: Box::new(drop),
            draw: None,
            progress: Box::new(|_| {}),
        }
    }

    /// Adds a CSV file, below those before it. Messages call it `name`.
    pub fn input(mut self, name: &str, csv: impl Read + 'a) -> Self {
        self.inputs.push((printable(name, usize::MAX), Box::new(csv)));
        self
    }

    /// Sets the delimiter of all files, which is otherwise found from each.
    pub fn delimiter(mut self, delimiter: Delimiter) -> Self {
        self.settings.dialect.delimiter = Some(delimiter);
        self
    }

    /// Sets the decimal mark of all files, which is otherwise found from each column.
    pub fn decimal(mut self, mark: DecimalMark) -> Self {
        self.settings.dialect.decimal = Some(mark);
        self
    }

    /// Sets the encoding of all files that have no byte order mark, which is otherwise guessed.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.settings.dialect.encoding = Some(encoding);
        self
    }

    /// Sets whether the day or the month comes first in a date, which is otherwise found from each column.
    pub fn dates(mut self, order: DateOrder) -> Self {
        self.settings.dialect.dates = Some(order);
        self
    }

    /// Sets what `param(name)` gives. The value is read as a field is.
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.settings.parameters.push((name.into(), value.into()));
        self
    }

    /// Makes [`Outcome::write_csv`] write the only input again in its own form, with the program's changes.
    pub fn in_place(mut self) -> Self {
        self.settings.is_in_place = true;
        self
    }

    /// Makes [`Outcome::write_csv`] put no `'` before strings that look like formulas.
    pub fn raw_text(mut self) -> Self {
        self.raw_text = true;
        self
    }

    /// Limits the cells that are set or listed in groups. The default is 100 million.
    pub fn max_cells(mut self, cells: usize) -> Self {
        self.limits.cells = cells;
        self
    }

    /// Limits the bytes in one string. The default is 256 MiB.
    pub fn max_string(mut self, bytes: usize) -> Self {
        self.limits.string = bytes;
        self
    }

    /// Limits the bytes in all files, cells, strings and groups. The default is 2 GiB.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.limits.memory = bytes;
        self
    }

    /// Receives each warning, which is otherwise dropped.
    pub fn on_warning(mut self, warn: impl FnMut(Message) + 'a) -> Self {
        self.warn = Box::new(warn);
        self
    }

    /// Receives each graph, which is otherwise printed as text. An error ends the run.
    pub fn on_graph(mut self, draw: impl FnMut(&Graph) -> io::Result<()> + 'a) -> Self {
        self.draw = Some(Box::new(draw));
        self
    }

    /// Receives the name of the file being loaded and the share done, and `None` at its end.
    #[cfg(feature = "command")]
    pub(crate) fn on_progress(mut self, progress: impl FnMut(Option<(&str, f64)>) + 'a) -> Self {
        self.progress = Box::new(progress);
        self
    }

    /// Loads the inputs and runs the program, which prints to `output`.
    ///
    /// # Errors
    ///
    /// Fails if an input cannot be loaded, if the program fails, or if `output` does.
    pub fn run(mut self, mut output: impl Write) -> Result<Outcome, Error> {
        let _limits = Enforced::new(self.limits);
        self.execute(&mut output)
            .map_err(|stop| Error::of_stop(stop, &self.program.name, &self.program.source))
    }

    fn execute(&mut self, output: &mut dyn Write) -> stop::Result<Outcome> {
        let mut warn = |report| (self.warn)(self.program.message(report));
        let Settings { dialect, is_in_place, .. } = self.settings;
        if is_in_place && self.inputs.len() != 1 {
            return Err(Stop::new("writing in place needs exactly one input"));
        }
        let mut sheet = Sheet::default();
        let mut original = None;
        for (name, mut reader) in self.inputs.drain(..) {
            let mut progress = |share| (self.progress)(Some((&name, share)));
            let loaded = csv::load(&name, &mut reader, dialect, is_in_place, &mut progress);
            (self.progress)(None);
            let loaded = loaded.map_err(|stop| stop.while_loading(&name))?;
            let file = sheet
                .stack(loaded.table, loaded.marks)
                .map_err(|stop| stop.while_loading(&name))?;
            loaded.warnings.into_iter().chain(file.doubts()).for_each(&mut warn);
            original = loaded.original;
        }
        let draw = self.draw.as_mut().map(|draw| draw as &mut Draw);
        let mut machine =
            Machine::new(sheet, Host { output, warn: &mut warn, draw }, &self.settings);
        machine.run(|machine| self.program.execute(machine))?;
        let Machine { mut sheet, export: range, .. } = machine;
        let area = range.map_or_else(|| export::used_area(&mut sheet), Ok)?;
        let export = Export {
            area,
            dialect,
            raw_text: self.raw_text,
            max_cells: self.limits.cells,
            original,
        };
        Ok(Outcome { sheet, export })
    }
}
