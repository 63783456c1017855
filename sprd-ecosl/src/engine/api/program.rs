//! A program, parsed or compiled.

use std::borrow::Cow;
use std::sync::Arc;

use super::error::{Error, Message};
use crate::engine::interpreter;
use crate::engine::machine::Machine;
use crate::engine::stop;
use crate::report::{Report, printable};
use crate::syntax::{self, Tree};

/// An EcoSL program. It can be run any number of times, and from several threads.
///
/// ```
/// use sprd_ecosl::Program;
///
/// let total = Program::parse("total.ecosl", r#"conout(sum(column("price")));"#)?;
/// assert_eq!(total.run_with_csv("item;price\ntea;1,50\njam;3\n")?, "4.5\n");
/// # Ok::<(), sprd_ecosl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) name: Cow<'static, str>,
    pub(crate) source: Cow<'static, str>,
    code: Code,
}

#[derive(Clone, Debug)]
enum Code {
    Parsed(Arc<Tree>),
    Compiled(fn(&mut Machine) -> stop::Result<()>),
    /// Generated from a source that is too large for rustc.
    Unparsed,
}

impl Program {
    /// Parses a program, to be interpreted. Messages call it `name`.
    ///
    /// # Errors
    ///
    /// Gives the mistakes in the source.
    pub fn parse(name: &str, source: &str) -> Result<Program, Error> {
        let name = printable(name, usize::MAX);
        let tree = syntax::parse(source).map_err(|reports| {
            Error::new(reports.into_iter().map(|each| Message::new(each, &name, source)).collect())
        })?;
        Ok(Program::parsed(&name, source, tree))
    }

    #[doc(hidden)]
    pub fn parsed(name: &str, source: &str, tree: Tree) -> Program {
        let (name, source) = (name.to_owned().into(), source.to_owned().into());
        Program { name, source, code: Code::Parsed(Arc::new(tree)) }
    }

    #[doc(hidden)]
    pub const fn generated(
        name: &'static str,
        source: &'static str,
        run: Option<fn(&mut Machine) -> stop::Result<()>>,
    ) -> Program {
        let code = match run {
            Some(run) => Code::Compiled(run),
            None => Code::Unparsed,
        };
        Program { name: Cow::Borrowed(name), source: Cow::Borrowed(source), code }
    }

    pub(super) fn execute(&self, machine: &mut Machine) -> stop::Result<()> {
        match &self.code {
            Code::Parsed(tree) => interpreter::run(tree, machine),
            Code::Compiled(run) => run(machine),
            Code::Unparsed => {
                let tree = syntax::parse(&self.source).map_err(|mut all| all.swap_remove(0))?;
                interpreter::run(&tree, machine)
            }
        }
    }

    pub(super) fn message(&self, report: Report) -> Message {
        Message::new(report, &self.name, &self.source)
    }
}
