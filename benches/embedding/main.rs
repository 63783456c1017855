//! Measures `set`, `get` and `step` against their targets, and checks the values on the way.
//!
//! `cargo bench --bench embedding -- [WORD]...` measures only the rows whose names have one of the words.
//!
//! The sheets are too large to keep as files, so this writes them into a crate of their own, with `rows.rs` as its code.

#[expect(dead_code, reason = "the generated crate runs it")]
mod rows;

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs, io};

use rows::ROWS;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn main() -> io::Result<ExitCode> {
    // Cargo passes the flag for `cargo bench`, and not for `cargo test --all-targets`.
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("embedding");
    write_crate(&folder)?;
    let status = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--release", "--offline", "--target-dir", "target", "--"])
        .args(env::args().skip(1).filter(|argument| argument != "--bench"))
        .current_dir(folder)
        .status()?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// It has cargo's default release profile, as most users' crates do.
fn write_crate(folder: &Path) -> io::Result<()> {
    let manifest = format!(
        "[package]\nname = 'embedding'\nedition = '2024'\n[workspace]\n[dependencies]\nsprd.path = '{ROOT}'"
    );
    let main = format!(
        "#[path = {:?}]
        mod rows;

        macro_rules! sheet {{
            ($file:literal) => {{
                rows::Sheet {{ compiled: sprd::include_sprd!($file), source: include_str!($file) }}
            }};
        }}

        fn main() {{
            rows::main(rows::Sheets {{
                chain: sheet!(\"chain.sprd\"),
                ticking_chain: sheet!(\"ticking_chain.sprd\"),
                loan: sheet!(\"loan.sprd\"),
                mortgage: sheet!({:?}),
                counter: sheet!(\"counter.sprd\"),
            }});
        }}",
        format!("{ROOT}/benches/embedding/rows.rs"),
        format!("{ROOT}/examples/embedded/mortgage.sprd"),
    );
    let tick = format!("V(3,0): 0\nS(3,1): (3,0) <= (1,{ROWS}) $\nS(3,2): (1,0) <= (1,0) $ 1 +\n");
    let files = [
        ("Cargo.toml", manifest),
        ("src/main.rs", main),
        ("src/chain.sprd", chain()),
        ("src/ticking_chain.sprd", chain() + &tick),
        ("src/loan.sprd", loan()),
        ("src/counter.sprd", "V(1,0): 0\nS(1,1): (1,0) <= (1,0) $ 1 +\n".to_owned()),
    ];
    fs::create_dir_all(folder.join("src"))?;
    fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock"))?;
    for (name, text) in files {
        // A file that stays as it is spares a build.
        if fs::read_to_string(folder.join(name)).ok().as_ref() != Some(&text) {
            fs::write(folder.join(name), text)?;
        }
    }
    Ok(())
}

fn chain() -> String {
    let inputs = "V(1,0): 100\nV(2,0): 0.0001\nV(4,0): 0\nV(5,0): (4,0) $ 2 *\n";
    inputs.to_owned() + &fill(1, "@ (0,1) - $ 1 (2,0) $ + *")
}

/// Three columns that read each other: interest, repayment and balance.
fn loan() -> String {
    "V(3,0): 1000\nV(-1,1): 0.0001\nV(-1,2): 0.2\n".to_owned()
        + &fill(1, "@ (2,-1) + $ (-1,1) $ *")
        + &fill(2, "(-1,2) $ @ (1,0) - $ -")
        + &fill(3, "@ (0,1) - $ @ (1,0) - $ -")
}

fn fill(x: i64, formula: &str) -> String {
    let mut lines = String::new();
    for y in 1..=ROWS {
        writeln!(lines, "V({x},{y}): {formula}").expect("a string takes any text");
    }
    lines
}
