//! Builds and runs programs as processes, and measures them.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// The first argument of [`supervise`].
pub const SUPERVISE: &str = "--supervise";
const TOOL: &str = env!("CARGO_BIN_EXE_sprd-transpile");
/// A command is run so many times, unless it has used up its seconds.
const MOST_RUNS: usize = 5;
const SECONDS_FOR_RUNS: f64 = 1.5;

#[derive(Clone, Copy)]
pub struct Cost {
    /// Seconds in user and system mode. Other load disturbs them less than it does the clock.
    pub processor: f64,
    pub elapsed: f64,
    pub peak_bytes: f64,
}

/// A program and its arguments.
#[derive(Clone)]
pub struct Invocation(Vec<OsString>);

/// A source file and the executable built from it.
pub struct Built {
    pub source: PathBuf,
    pub compiled: Invocation,
    pub interpreted: Invocation,
    pub cost: Cost,
}

/// Where the programs, inputs and executables are left, for profiling.
pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("workloads")
}

/// The tool's cache. The benchmark leaves the user's alone.
pub fn cache() -> PathBuf {
    folder().join("cache")
}

pub fn write(name: &str, text: &str) -> PathBuf {
    let path = folder().join(name);
    fs::create_dir_all(path.parent().expect("the path is in a folder"))
        .and_then(|()| fs::write(&path, text))
        .expect("target/ is writable");
    path
}

pub fn build(name: &str, text: &str) -> Built {
    build_file(write(&format!("{name}.sprd"), text))
}

pub fn build_file(source: PathBuf) -> Built {
    let executable = source.with_extension("");
    let cost = building(&source).once(None, None);
    let interpreted = Invocation::tool().with("run").with(&source);
    Built { source, compiled: Invocation::of(executable), interpreted, cost }
}

/// The command that builds a source file into an executable beside it.
pub fn building(source: &Path) -> Invocation {
    Invocation::tool().with("build").with(source).with("-o").with(source.with_extension(""))
}

/// Has the runtime compiled, so that the builds that follow find it in the cache.
pub fn prepare_runtime() -> Cost {
    build("empty", "").cost
}

impl Invocation {
    pub fn of(program: impl AsRef<OsStr>) -> Invocation {
        Invocation(Vec::new()).with(program)
    }

    pub fn tool() -> Invocation {
        Invocation::of(TOOL)
    }

    pub fn rustc() -> Invocation {
        Invocation::of(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
    }

    pub fn with(mut self, argument: impl AsRef<OsStr>) -> Invocation {
        self.0.push(argument.as_ref().to_owned());
        self
    }

    /// The output, and the cheapest of several runs. Only the first run's output goes to a file.
    pub fn best(&self, input: Option<&Path>) -> (Vec<u8>, Cost) {
        let output = folder().join("output");
        let mut costs = vec![self.once(input, Some(&output))];
        let spent = |costs: &[Cost]| costs.iter().map(|cost| cost.processor).sum::<f64>();
        while costs.len() < MOST_RUNS && spent(&costs) < SECONDS_FOR_RUNS {
            costs.push(self.once(input, None));
        }
        costs.sort_by(|a, b| a.processor.total_cmp(&b.processor));
        (fs::read(output).expect("the output was written"), costs[0])
    }

    /// The cost of a run that must print `expected`.
    pub fn checked(&self, input: &Path, expected: &[u8]) -> Cost {
        let (output, cost) = self.best(Some(input));
        assert!(output == expected, "{:?} < {} gave the wrong output", self.0, input.display());
        cost
    }

    /// What one run writes to standard error.
    pub fn messages(&self, input: &Path) -> String {
        let mut command = Command::new(&self.0[0]);
        command.args(&self.0[1..]).stdout(Stdio::null());
        command.stdin(File::open(input).expect("the input exists"));
        let output = command.output().expect("the command starts");
        String::from_utf8_lossy(&output.stderr).into_owned()
    }

    pub fn once(&self, input: Option<&Path>, output: Option<&Path>) -> Cost {
        let report = folder().join("cost");
        let status =
            Command::new(env::current_exe().expect("the benchmark has a path"))
                .arg(SUPERVISE)
                .arg(&report)
                .args(&self.0)
                .env(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" }, cache())
                .stdin(input.map_or(Stdio::null(), |path| {
                    File::open(path).expect("the input exists").into()
                }))
                .stdout(output.map_or(Stdio::null(), |path| {
                    File::create(path).expect("target/ is writable").into()
                }))
                .status();
        assert!(status.is_ok_and(|status| status.success()), "{:?} failed", self.0);
        let report = fs::read_to_string(report).expect("the supervisor wrote its report");
        let figures: Vec<f64> = report.split(' ').flat_map(str::parse).collect();
        Cost { processor: figures[0], elapsed: figures[1], peak_bytes: figures[2] }
    }
}

/// Runs a command and writes its cost to a file. A child's peak memory starts at its parent's, so the parent has to be
/// a fresh, small process.
pub fn supervise(report: &str, program: &str, arguments: &[String]) {
    let start = Instant::now();
    let ended = Command::new(program).args(arguments).spawn().and_then(|child| child.wait4());
    let elapsed = start.elapsed().as_secs_f64();
    let ended = ended.expect("the command starts");
    assert!(ended.status.success(), "{program}: {}", ended.status);
    let processor = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    fs::write(report, format!("{processor} {elapsed} {}", ended.rusage.maxrss))
        .expect("target/ is writable");
}
