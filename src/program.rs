//! A program, apart from any run of it.

use std::fmt;
use std::io::{self, BufRead, IsTerminal, Write};
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use sprd_runtime::host::Streams;
use sprd_runtime::machine::Machine;
use sprd_runtime::{compiled, limits, number, syntax};

use crate::labels::Labels;
use crate::recalculation::generated::Tables;
use crate::recalculation::{Recalculation, Shared};
use crate::streams::{self, LazyStdin};
use crate::{Error, Limits, Warning};

/// How a program turns numbers and tuples into text.
///
/// ```
/// use sprd::{Program, Style};
///
/// let program = Program::parse_with_style("V(0,0): (1,2.5)", Style::Reference)?;
/// assert_eq!(program.run_with_input("")?, "(1.0, 2.5)");
/// # Ok::<(), sprd::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// `3` and `(1,2.5)`.
    #[default]
    Default,
    /// `3.0` and `(1.0, 2.5)`, as the language's first interpreter prints them.
    Reference,
}

impl Style {
    pub(crate) fn to_runtime(self) -> number::Style {
        match self {
            Style::Default => number::Style::Default,
            Style::Reference => number::Style::Reference,
        }
    }
}

/// A SPREADSHEET program without mistakes.
///
/// It is cheap to clone, and each run starts from its source cells, so it can run many times and on many threads.
/// Its own `run` methods pass over a write that cannot be made. An [`Instance`](crate::Instance) collects those as
/// warnings.
///
/// ```
/// let square = sprd::sprd! {
///     I(1,0)
///     V(0,0): (1,0) $ 0 C 2 ^
/// };
/// std::thread::scope(|scope| {
///     scope.spawn(|| assert_eq!(square.run_with_input("3").unwrap(), "9"));
///     scope.spawn(|| assert_eq!(square.run_with_input("4").unwrap(), "16"));
/// });
/// ```
#[derive(Clone)]
pub struct Program {
    code: Code,
    pub(crate) limits: Limits,
}

#[derive(Clone)]
enum Code {
    Compiled(&'static Compiled),
    Interpreted(Arc<Interpreted>),
}

/// Generated code, with what all its runs share.
pub struct Compiled {
    code: &'static compiled::Program,
    recalculation: Shared,
    labels: OnceLock<Labels>,
}

impl Compiled {
    /// For generated code to make a `static` of.
    pub const fn new(code: &'static compiled::Program, tables: &'static Tables) -> Compiled {
        Compiled { code, recalculation: Shared::new(tables), labels: OnceLock::new() }
    }
}

struct Interpreted {
    source: String,
    style: Style,
    labels: OnceLock<Labels>,
}

impl Program {
    pub(crate) const fn compiled(code: &'static Compiled) -> Program {
        Program { code: Code::Compiled(code), limits: Limits::new() }
    }

    /// Parses a program for the interpreter.
    ///
    /// ```
    /// let program = sprd::Program::parse("V(0,0): 20 5 -")?;
    /// assert_eq!(program.run_with_input("")?, "15");
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Syntax`](crate::ErrorKind::Syntax), which lists the lines that are not cells.
    pub fn parse(source: &str) -> Result<Program, Error> {
        Program::parse_with_style(source, Style::Default)
    }

    /// Like [`Program::parse`], with a choice of [`Style`], which has an example.
    pub fn parse_with_style(source: &str, style: Style) -> Result<Program, Error> {
        parse(source)?;
        let code = Interpreted { source: source.to_owned(), style, labels: OnceLock::new() };
        Ok(Program { code: Code::Interpreted(Arc::new(code)), limits: Limits::new() })
    }

    /// The same program, with other limits on each of its runs. [`Limits`] has an example.
    #[must_use]
    pub const fn with_limits(mut self, limits: Limits) -> Program {
        self.limits = limits;
        self
    }

    /// The parser's warnings about the source. For a macro, rustc has shown them too.
    ///
    /// ```
    /// let program = sprd::Program::parse("V(1,0): 1\nV(1,0): 2")?;
    /// assert_eq!(
    ///     program.warnings()[0].to_string(),
    ///     "line 2: (1,0) is defined again, and the later line wins"
    /// );
    /// # Ok::<(), sprd::Error>(())
    /// ```
    #[must_use]
    pub fn warnings(&self) -> Vec<Warning> {
        Warning::about(&self.sheet(), None)
    }

    /// Runs on standard input and output until the program halts.
    ///
    /// ```
    /// sprd::sprd! { V(0,0): "Hello, world!\n" }.run()?;
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::run_with`](crate::Instance::run_with). A closed pipe is an error too:
    /// [`Error::is_closed_output`] tells.
    pub fn run(&self) -> Result<(), Error> {
        let is_watched = io::stdout().is_terminal();
        let streams = Streams::new(LazyStdin::default(), io::stdout(), drop);
        self.load()?.run(&mut streams.interactive(is_watched)).map_err(Error::from_runtime)
    }

    /// Runs on the lines of `input` until the program halts, and gives what it printed.
    ///
    /// ```
    /// let length = sprd::sprd! {
    ///     I(1,0)
    ///     V(0,0): (1,0) $ #
    /// };
    /// assert_eq!(length.run_with_input("naïve\n")?, "5");
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::run`](crate::Instance::run). To keep what was printed before an error, use an
    /// [`Instance`](crate::Instance) or [`Program::run_with`].
    pub fn run_with_input(&self, input: &str) -> Result<String, Error> {
        let mut output = String::new();
        let mut machine = self.load()?;
        let room = machine.limits().memory;
        streams::capture(&mut output, room, |output| {
            machine.run(&mut Streams::new(input.as_bytes(), output, drop))
        })?;
        Ok(output)
    }

    /// Runs on any reader and writer until the program halts.
    ///
    /// ```
    /// let cat = sprd::sprd! {
    ///     I(0,1)
    ///     S(0,2): (0,0) <= (0,1) $
    /// };
    /// let mut output = Vec::new();
    /// cat.run_with(&b"hello\n"[..], &mut output)?;
    /// assert_eq!(output, b"hello");
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::run_with`](crate::Instance::run_with).
    pub fn run_with(&self, input: impl BufRead, output: impl Write) -> Result<(), Error> {
        self.load()?.run(&mut Streams::new(input, output, drop)).map_err(Error::from_runtime)
    }

    /// The coordinate of the cell that has this label, which is the comment on its line.
    ///
    /// It is the same in every instance, so a hot loop can look it up once.
    ///
    /// ```
    /// let program = sprd::sprd!("V(1,0): 3 // quantity");
    /// assert_eq!(program.locate("quantity")?, (1, 0));
    /// assert_eq!(
    ///     program.locate("quantiy").unwrap_err().to_string(),
    ///     "no cell has the label `quantiy`; the nearest is `quantity`"
    /// );
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless exactly one cell has the label.
    pub fn locate(&self, label: &str) -> Result<(i64, i64), Error> {
        self.labels().find(label).map(|at| (at.x, at.y))
    }

    pub(crate) fn labels(&self) -> &Labels {
        let labels = match &self.code {
            Code::Compiled(compiled) => &compiled.labels,
            Code::Interpreted(interpreted) => &interpreted.labels,
        };
        labels.get_or_init(|| Labels::of(&self.sheet()))
    }

    pub(crate) fn recalculation(&self) -> Option<Recalculation> {
        match self.code {
            Code::Compiled(compiled) => Some(Recalculation::new(&compiled.recalculation)),
            Code::Interpreted(_) => None,
        }
    }

    /// A machine for a run that is under way. If the source passes its limits, its next tick will say so.
    pub(crate) fn reload(&self, limits: limits::Limits) -> Machine {
        let unlimited = limits::Limits { cells: usize::MAX, memory: usize::MAX, ..limits };
        let mut machine = self.load_within(unlimited).expect("only a limit can stop loading");
        machine.set_limits(limits);
        machine
    }

    pub(crate) fn load(&self) -> Result<Machine, Error> {
        self.load_within(self.limits.to_runtime())
    }

    fn load_within(&self, limits: limits::Limits) -> Result<Machine, Error> {
        let loaded = match &self.code {
            Code::Compiled(compiled) => Machine::compiled(compiled.code, limits),
            Code::Interpreted(interpreted) => {
                Machine::new(&self.sheet(), interpreted.style.to_runtime(), limits)
            }
        };
        loaded.map_err(Error::from_runtime)
    }

    fn sheet(&self) -> syntax::Sheet<'_> {
        let source = match &self.code {
            Code::Compiled(compiled) => compiled.code.source,
            Code::Interpreted(interpreted) => &interpreted.source,
        };
        syntax::parse(source).expect("the source parsed when the program was made")
    }
}

pub(crate) fn parse(source: &str) -> Result<syntax::Sheet<'_>, Error> {
    syntax::parse(source).map_err(|errors| Error::syntax(source, &errors, None))
}

impl FromStr for Program {
    type Err = Error;

    fn from_str(source: &str) -> Result<Program, Error> {
        Program::parse(source)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("compiled", &matches!(self.code, Code::Compiled(_)))
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
