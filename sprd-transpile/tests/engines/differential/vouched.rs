//! What the warnings rest on holds when the random programs run. This needs no rustc.

use std::io;

use sprd_analysis::{Analysis, lint};
use sprd_runtime::coord::Coord;
use sprd_runtime::host::Streams;
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::Machine;
use sprd_runtime::syntax;

use super::Case;
use super::trial::STRING_LIMIT;
use crate::support::setting;

const TICKS: usize = 40;
const LIMITS: Limits = Limits { string: STRING_LIMIT, ..Limits::DEFAULT };

#[test]
fn cells_hold_the_kinds_that_check_relies_on() {
    let first = setting("SPRD_SEED", 0);
    let mut switched = 0;
    for seed in first..first + setting("SPRD_PROGRAMS", 200) {
        let Case { program, trials } = Case::new(seed);
        let sheet = syntax::parse(&program.source).unwrap();
        let usual = Analysis::of(&sheet, program.style);
        // Neither may panic.
        lint::blind_spots(&sheet, &usual, &lint::check(&sheet, &usual));

        let analysis = usual.cautious(&sheet).unwrap_or(usual);
        if analysis.has_stray_writes() {
            continue;
        }
        switched += usize::from(!analysis.switches().is_empty());
        let is_vouched_for = |&slot: &usize| {
            analysis.slots().part(slot).is_none() && analysis.is_reliable(analysis.value(slot))
        };
        let slots: Vec<usize> = (0..analysis.len()).filter(is_vouched_for).collect();
        let mut machine = Machine::new(&sheet, program.style, LIMITS).unwrap();
        let mut host = Streams::new(&trials[0].input[..], io::sink(), drop);
        for tick in 0..TICKS {
            for &slot in &slots {
                let (coord, ty) = (analysis.coord(slot), analysis.value(slot));
                // The origin is emptied, which the types of the whole run leave out.
                if coord != Coord::ORIGIN
                    && let Ok(value) = machine.peek_again(coord)
                {
                    let source = &program.source;
                    assert!(
                        ty.may_be(value.kind()),
                        "seed {seed}, tick {tick}: {coord} is {value:?}, not {ty}\n{source}"
                    );
                }
            }
            if machine.step(&mut host).is_err() {
                break;
            }
        }
    }
    println!("{switched} programs have proven switches");
    assert!(switched > 0);
}
