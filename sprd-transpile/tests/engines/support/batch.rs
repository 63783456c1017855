//! Many programs in one executable, as modules over one runtime, because each run of rustc is slow.

use std::panic;
use std::process::Command;

use quote::quote;
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::Machine;
use sprd_runtime::number::Style;
use sprd_runtime::syntax;
use sprd_transpile::{codegen, file};

use super::process::{run, tool};
use super::rustc::{self, Build};
use super::{probe, setting};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Interpreted,
    Compiled,
}

impl Engine {
    pub const BOTH: [Engine; 2] = [Engine::Interpreted, Engine::Compiled];
}

#[derive(Clone, PartialEq, Eq)]
pub struct Program {
    pub source: String,
    pub style: Style,
}

impl<S: Into<String>> From<S> for Program {
    fn from(source: S) -> Program {
        Program { source: source.into(), style: Style::Default }
    }
}

impl Program {
    /// The interpreter's transcript of a script for [`probe`].
    pub fn interpret(&self, script: &[String], input: &[u8]) -> String {
        let sheet = syntax::parse(&self.source).unwrap();
        let mut machine = Machine::new(&sheet, self.style, Limits::DEFAULT).unwrap();
        probe::transcript(&mut machine, script, input)
    }

    pub fn style_option(&self) -> &'static str {
        match self.style {
            Style::Default => "--style=default",
            Style::Reference => "--style=reference",
        }
    }

    /// The generated code.
    pub fn module(&self) -> String {
        let generated = panic::catch_unwind(|| {
            let sheet = syntax::parse(&self.source).unwrap();
            file::format(codegen::program(&sheet, self.style, &quote!(super::sprd_runtime)))
        });
        generated.unwrap_or_else(|_| panic!("cannot transpile:\n{:.20000}", self.source))
    }
}

/// What compiled code did with a script for [`probe`].
pub struct Probed {
    pub transcript: String,
    pub ticks: u64,
    pub fused_ticks: u64,
}

pub struct Batch {
    /// Without repeats.
    programs: Vec<Program>,
    build: Build,
}

/// How rustc builds a batch.
#[derive(Clone, Copy)]
pub struct Profile {
    pub level: Level,
    pub edition: &'static str,
}

/// All levels but the last check for overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Nothing is inlined and panics abort, so rustc takes less than half the time.
    Lean,
    /// As in a user's debug build.
    Debug,
    Optimised,
}

impl Level {
    fn flags(self) -> &'static str {
        match self {
            Level::Lean => {
                "-Cpanic=abort -Ccodegen-units=1 -Cdebug-assertions=off -Coverflow-checks=on"
            }
            Level::Debug => "-Copt-level=0",
            Level::Optimised => "-Copt-level=3 -Cpanic=abort",
        }
    }
}

impl Profile {
    pub const OPTIMISED: Profile = Profile { level: Level::Optimised, edition: "2024" };

    pub fn in_edition(edition: &'static str) -> Profile {
        Profile::unless_optimised(Level::Debug, edition)
    }

    /// The environment can ask for optimisation instead.
    pub fn unless_optimised(level: Level, edition: &'static str) -> Profile {
        let level = if setting("SPRD_OPTIMISE", 0) == 0 { level } else { Level::Optimised };
        Profile { level, edition }
    }

    /// Builds `files`, the first of which is the root, beside the libraries that were built before.
    fn build(self, name: &str, files: &[(String, String)], flag: &str, after: &[u64]) -> Build {
        let Profile { level, edition } = self;
        let root = &files[0].0;
        let libraries = format!("-L../sprd_runtime-{level:?} -L../probe-{level:?}");
        let arguments = format!("{root} {flag} --edition={edition} {} {libraries}", level.flags());
        let arguments: Vec<&str> = arguments.split(' ').collect();
        rustc::build(&format!("{name}-{level:?}"), files, &arguments, after)
    }

    /// Builds what every batch links to, and gives its stamp.
    fn libraries(self) -> u64 {
        let library = |name: &str, edition, text: String, after: &[u64]| {
            let files = [(format!("{name}.rs"), text)];
            Profile { edition, ..self }.build(name, &files, "--crate-type=rlib", after).stamp
        };
        let mut runtime = file::runtime_module() + "pub use sprd_runtime::*;\n";
        if self.level == Level::Lean {
            runtime = runtime.replace("#[inline(always)]", "").replace("#[inline]", "");
        }
        let probe = format!("{}extern crate sprd_runtime;\n", include_str!("probe.rs"));
        library("probe", "2024", probe, &[library("sprd_runtime", "2015", runtime, &[])])
    }
}

impl Default for Profile {
    fn default() -> Profile {
        Profile::in_edition("2024")
    }
}

impl Batch {
    pub fn new(name: &str, programs: impl IntoIterator<Item: Into<Program>>) -> Batch {
        Batch::build(name, programs, Profile::default())
    }

    pub fn build(
        name: &str,
        all: impl IntoIterator<Item: Into<Program>>,
        profile: Profile,
    ) -> Batch {
        let mut programs: Vec<Program> = Vec::new();
        for program in all.into_iter().map(Into::into) {
            if !programs.contains(&program) {
                programs.push(program);
            }
        }
        let mut files = Vec::new();
        let mut modules = String::new();
        let mut list = String::new();
        for (index, program) in programs.iter().enumerate() {
            files.push((format!("p{index}.sprd"), program.source.clone()));
            files.push((format!("p{index}.rs"), program.module()));
            modules += &format!("mod p{index};\n");
            list += &format!("&p{index}::PROGRAM, ");
        }
        let main = format!(
            "extern crate probe;\nextern crate sprd_runtime;\n{modules}\
             fn main() -> std::process::ExitCode {{ probe::main(&[{list}]) }}\n"
        );
        files.insert(0, ("main.rs".into(), main));
        let build = profile.build(name, &files, "--crate-type=bin", &[profile.libraries()]);
        Batch { programs, build }
    }

    /// The program as a process: `sprd-transpile run`, or what a generated executable's `main` does.
    pub fn command(&self, program: impl Into<Program>, engine: Engine) -> Command {
        let program = program.into();
        let index = self
            .programs
            .iter()
            .position(|it| *it == program)
            .expect("the program is in the batch");
        let mut command = if engine == Engine::Compiled { self.build.command() } else { tool() };
        if engine == Engine::Compiled {
            command.env(probe::PROGRAM_VARIABLE, index.to_string());
        } else {
            let file = self.build.folder.join(format!("p{index}.sprd"));
            command.args(["run", program.style_option()]).arg(file);
        }
        command
    }

    /// A crash becomes part of the transcript.
    pub fn probe(&self, program: &Program, script: &[String], input: &[u8]) -> Probed {
        let outcome = run(
            self.command(program.clone(), Engine::Compiled).arg(probe::FLAG).args(script),
            input,
        );
        let counts: Result<Vec<u64>, _> = outcome.stderr.split(' ').map(str::parse).collect();
        match (outcome.status, counts.as_deref()) {
            (Some(0), Ok(&[ticks, fused_ticks])) => {
                Probed { transcript: outcome.stdout, ticks, fused_ticks }
            }
            _ => Probed { transcript: format!("{outcome:?}"), ticks: 0, fused_ticks: 0 },
        }
    }
}
