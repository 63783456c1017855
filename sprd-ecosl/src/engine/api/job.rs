//! One run of a program.

use std::io::{self, Read, Write};

use super::{DecimalMark, Delimiter, Error, Graph, Message, Outcome, Program};
use crate::engine::csv::{self, Dialect, Export};
use crate::engine::machine::{Draw, Host, Machine};
use crate::engine::meter::{Enforced, Limits};
use crate::engine::sheet::Sheet;
use crate::engine::stop;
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
    dialect: Dialect,
    raw_text: bool,
    limits: Limits,
    warn: Box<dyn FnMut(Message) + 'a>,
    draw: Option<Box<Draw<'a>>>,
    progress: Box<Progress<'a>>,
}

type Progress<'a> = dyn FnMut(Option<(&str, f64)>) + 'a;

impl<'a> Job<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Job {
            program,
            inputs: Vec::new(),
            dialect: Dialect::default(),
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
        self.dialect.delimiter = Some(delimiter);
        self
    }

    /// Sets the decimal mark of all files, which is otherwise found from each column.
    pub fn decimal(mut self, mark: DecimalMark) -> Self {
        self.dialect.decimal = Some(mark);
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
        self.execute(&mut output).map_err(|stop| Error::of_stop(stop, self.program))
    }

    fn execute(&mut self, output: &mut dyn Write) -> stop::Result<Outcome> {
        let mut warn = |report| (self.warn)(self.program.message(report));
        let mut sheet = Sheet::default();
        for (name, reader) in &mut self.inputs {
            let mut progress = |share| (self.progress)(Some((name, share)));
            let loaded = csv::load(&mut sheet, name, reader, self.dialect, &mut progress);
            (self.progress)(None);
            loaded.map_err(|stop| stop.while_loading(name))?.into_iter().for_each(&mut warn);
        }
        let draw = self.draw.as_mut().map(|draw| draw as &mut Draw);
        let mut machine = Machine::new(sheet, Host { output, warn: &mut warn, draw });
        machine.run(|machine| self.program.execute(machine))?;
        let Machine { mut sheet, export, .. } = machine;
        let export = Export::new(&mut sheet, export, self.dialect, self.raw_text)?;
        Ok(Outcome { sheet, export, max_cells: self.limits.cells })
    }
}
