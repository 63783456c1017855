//! Many compiled programs in one executable, because each run of rustc is slow.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};

use sprd_ecosl::syntax;
use sprd_transpile::ecosl::{self, Parsed};
use sprd_transpile::file;

use crate::folder::{Folder, Outcome, Run};
use crate::support::rustc::{self, Build};

/// What every program's file is called.
pub const NAME: &str = "p.ecosl";

pub struct Batch {
    sources: Vec<String>,
    build: Build,
}

impl Batch {
    /// Compiles those of the sources that parse. No warning is allowed.
    pub fn build(name: &str, sources: impl IntoIterator<Item = String>) -> Batch {
        let sources: BTreeSet<_> =
            sources.into_iter().filter(|it| syntax::parse(it).is_ok()).collect();
        let (mut files, mut modules, mut list) = (Vec::new(), String::new(), String::new());
        for (index, source) in sources.iter().enumerate() {
            files.push((format!("p{index}.rs"), module(source)));
            modules += &format!("#[no_implicit_prelude]\nmod p{index};\n");
            list += &format!("p{index}::PROGRAM, ");
        }
        let main = format!(
            "{modules}fn main() -> std::process::ExitCode {{
                let index: usize = std::env::var(\"PROGRAM\").unwrap().parse().unwrap();
                sprd_ecosl::generated::main(&[{list}][index])
            }}"
        );
        files.push(("main.rs".into(), main));

        let (built, library) = library();
        let link = format!("--extern=sprd_ecosl={}", library.display());
        let search = format!("-Ldependency={}", library.parent().unwrap().display());
        let stamp = built.duration_since(UNIX_EPOCH).unwrap().as_nanos() as u64;
        let arguments = ["main.rs", "--edition=2024", "-Cstrip=debuginfo", &link, &search];
        Batch {
            sources: sources.into_iter().collect(),
            build: rustc::build(name, &files, &arguments, &[stamp]),
        }
    }

    /// The program on each engine. If it does not parse, the second is the attempt to transpile it.
    pub fn commands(&self, source: &str, folder: &Folder, arguments: &[String]) -> [Command; 2] {
        folder.write(NAME, source);
        let mut interpreted = folder.tool(&format!("run {NAME}"));
        interpreted.args(arguments);
        let Some(index) = self.sources.iter().position(|it| it == source) else {
            return [interpreted, folder.tool(NAME)];
        };
        let mut compiled = folder.command(self.build.command().get_program());
        compiled.env("PROGRAM", index.to_string()).args(arguments);
        [interpreted, compiled]
    }

    /// What both engines do, or how they differ.
    pub fn run(
        &self,
        source: &str,
        folder: &Folder,
        arguments: &[String],
    ) -> Result<Outcome, String> {
        let [interpreted, compiled] =
            self.commands(source, folder, arguments).map(|mut it| it.outcome());
        if interpreted == compiled {
            return Ok(interpreted);
        }
        Err(format!(
            "the engines differ on\n{source}\ninterpreted: {interpreted:?}\ncompiled:    {compiled:?}"
        ))
    }
}

pub fn module(source: &str) -> String {
    let parsed = Parsed { name: NAME, source, tree: &syntax::parse(source).unwrap() };
    file::format(ecosl::program(parsed, &quote::quote!(::sprd_ecosl)))
}

/// The newest `sprd-ecosl` with a command line that cargo has built beside this test, which depends on one.
fn library() -> (SystemTime, PathBuf) {
    let folder = std::env::current_exe().unwrap().with_file_name("");
    let candidate = |path: &Path| {
        let name =
            path.file_name()?.to_str()?.strip_suffix(".rlib")?.strip_prefix("libsprd_ecosl-")?;
        let inputs = fs::read_to_string(folder.join(format!("sprd_ecosl-{name}.d"))).ok()?;
        inputs
            .contains("arguments.rs")
            .then_some((path.metadata().ok()?.modified().ok()?, path.to_owned()))
    };
    fs::read_dir(&folder).unwrap().filter_map(|entry| candidate(&entry.ok()?.path())).max().unwrap()
}
