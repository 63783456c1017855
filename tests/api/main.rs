//! The `sprd` crate as a caller sees it. What needs a crate of its own is in `tests/consumers`.

mod build;
mod copies;
mod ecosl;
mod forms;
mod instance;
mod names;
mod recalculation;
mod runs;
mod serde;
mod values;

/// A compiled program, and the interpreted one from the same text.
macro_rules! both_engines {
    ($source:literal) => {
        [sprd::sprd!($source), sprd::Program::parse($source).unwrap()]
    };
}
use both_engines;

fn output(program: &sprd::Program) -> String {
    program.run_with_input("").unwrap()
}

fn lines(sheet: &sprd::Instance) -> Vec<String> {
    sheet.cells().map(|cell| cell.to_string()).collect()
}
