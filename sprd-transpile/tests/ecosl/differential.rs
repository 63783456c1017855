//! Both engines give the same output, messages, exit status and final sheet for random programs.
//!
//! `ECOSL_SEED` is the first seed, and `ECOSL_PROGRAMS` the number of programs.

use crate::batch::{self, Batch};
use crate::folder::Folder;
use crate::random;
use crate::support::{assert_none, setting};

#[test]
fn the_engines_agree_on_random_programs() {
    let seeds = (setting("ECOSL_SEED", 1)..).take(setting("ECOSL_PROGRAMS", 60) as usize);
    let sources: Vec<_> = seeds.map(random::program).collect();
    let (batch, folder) = (Batch::build("ecosl-random", sources.clone()), Folder::new());
    folder.write("data.csv", random::CSV);
    let arguments = ["data.csv", "--output", "-"].map(String::from);
    let outcomes: Vec<_> =
        sources.iter().map(|source| batch.run(source, &folder, &arguments)).collect();
    assert_none(outcomes.iter().filter_map(|outcome| outcome.as_ref().err().cloned()));

    // Programs that fail at once, or that unbox nothing, would agree without proving much.
    let finished = outcomes.iter().flatten().filter(|outcome| outcome.status == Some(0)).count();
    assert!(2 * finished > sources.len(), "only {finished} ran to their end");
    let code: String = sources.iter().take(20).map(|source| batch::module(source)).collect();
    for variable in ["v_a: Number", "v_a: Option<Number>", "v_x: Variable"] {
        assert!(code.contains(variable), "no program has `{variable}`");
    }
}
