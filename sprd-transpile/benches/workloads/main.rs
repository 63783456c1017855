//! Measures speed, build time and memory against their targets, and checks every output on the way.
//!
//! `cargo bench --bench workloads -- [NAME]...` measures only what is named: workloads, rewordings (`reworded` is all
//! of them) or groups of targets. `tuned` is the ten workloads that the optimiser was tuned on, and `natural` and `fresh`
//! those that were written from the guide.
//! `small` gives the workloads their smallest inputs, to try the benchmark itself.

mod builds;
mod ecosl;
mod editing;
mod growth;
mod measure;
mod playground;
mod reword;
mod speed;
mod targets;
mod workload;

use std::env;
use std::process::ExitCode;

use reword::Rewording;
use speed::Table;
use targets::{GROUPS, Target};
use workload::{NAMES, Size, all_names, fresh, natural};

const SETS: [(&str, &[&str]); 3] =
    [("tuned", &NAMES), ("natural", &natural::NAMES), ("fresh", &fresh::NAMES)];

fn main() -> ExitCode {
    let mut arguments: Vec<String> = env::args().skip(1).collect();
    if let [mode, report, program, rest @ ..] = &arguments[..]
        && mode == measure::SUPERVISE
    {
        measure::supervise(report, program, rest);
        return ExitCode::SUCCESS;
    }
    // Cargo passes this for `cargo bench`, and not for `cargo test --all-targets`.
    if !take(&mut arguments, "--bench") {
        return ExitCode::SUCCESS;
    }

    let sizes = if take(&mut arguments, "small") {
        (Size::Small, Size::Small)
    } else {
        (Size::Full, Size::Reduced)
    };
    let everything = arguments.is_empty();
    let reworded = take(&mut arguments, "reworded");
    for (set, names) in SETS {
        if take(&mut arguments, set) {
            arguments.extend(names.iter().map(|&name| name.to_owned()));
        }
    }
    let mut names: Vec<_> = all_names().filter(|name| take(&mut arguments, name)).collect();
    let mut wordings: Vec<_> = Rewording::ALL
        .into_iter()
        .filter(|it| take(&mut arguments, &it.name()) || reworded)
        .map(Some)
        .collect();
    let groups: Vec<_> =
        GROUPS.into_iter().filter(|(name, _)| take(&mut arguments, name) || everything).collect();
    if let Some(unknown) = arguments.first() {
        eprintln!("error: nothing is named `{unknown}`");
        for (set, names) in SETS {
            eprintln!("workloads: {set} {}", names.join(" "));
        }
        eprintln!("rewordings: reworded {}", Rewording::ALL.map(Rewording::name).join(" "));
        eprintln!("targets: {}", GROUPS.map(|(name, _)| name).join(" "));
        return ExitCode::from(2);
    }
    if everything {
        names = all_names().collect();
    } else if names.is_empty() && !wordings.is_empty() {
        names = NAMES.to_vec();
    }
    if wordings.is_empty() {
        wordings.push(None);
    }

    let mut targets = Vec::new();
    if !names.is_empty() {
        let mut table = Table::start(sizes);
        for name in names {
            for &wording in &wordings {
                table.measure(name, wording);
            }
        }
        targets = table.targets();
    }
    targets.extend(groups.into_iter().flat_map(|(_, measure)| measure()));
    Target::print_all(&targets);
    println!("\nThe programs, inputs and executables are in {}", measure::folder().display());
    ExitCode::SUCCESS
}

/// Removes a word, and says whether it was there.
fn take(arguments: &mut Vec<String>, word: &str) -> bool {
    arguments.extract_if(.., |argument| argument == word).count() > 0
}
