//! The limit on a program's tokens.

use crate::folder::{Folder, Run};

#[test]
fn every_command_stops_where_the_limit_is_passed() {
    let folder = Folder::new();
    // Three for each of two cells, and three in the expressions.
    folder.run("check cat.sprd --max-tokens 9").prints("");
    for command in ["", "build", "run", "run --native", "check"] {
        for (limit, place) in [(8, "cat.sprd:2:1"), (5, "cat.sprd:2:24")] {
            let outcome = folder.run(&format!("{command} cat.sprd --max-tokens {limit}"));
            let said = outcome.fails(1, &format!("limit of {limit} tokens"));
            assert!(said.contains(place) && said.contains("raise it with --max-tokens"), "{said}");
        }
    }
}

#[test]
fn what_f_stores_does_not_count() {
    let program = "I(1,0)\nF(1,1): (0,0) <= (1,0) $";
    let folder = Folder::new();
    folder.write("obey.sprd", program);
    folder.tool("run obey.sprd --max-tokens 9").given("V(0,0): 1 2 + 3 +").prints("6");
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "large"]
fn the_densest_source_is_refused_in_four_gigabytes() {
    let folder = Folder::new();
    folder.write("dense.sprd", "S(0,1): (0,0) <= 1".to_owned() + &"~".repeat(60_000_000));
    for command in ["", "check"] {
        let script = format!(r#"ulimit -v 4000000; "$0" {command} dense.sprd"#);
        let outcome = folder.command("sh").args(["-c", &script, crate::folder::BINARY]).outcome();
        outcome.fails(1, "limit of 12000000 tokens");
    }
}
