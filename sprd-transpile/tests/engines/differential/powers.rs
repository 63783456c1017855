//! Powers of two up to 2^63 under every operator. Their products wrap to exactly 0 or to the sign bit in an `i64`.

use super::draft::{Draft, only_if};
use super::grammar::{chance, pick};

/// The exponents at which a square, a register, a double or an `i64` runs out.
const CRITICAL_EXPONENTS: [u32; 12] = [16, 26, 27, 31, 32, 32, 33, 48, 50, 53, 62, 63];

pub fn add(draft: &mut Draft) {
    for _ in 0..4 {
        let exponent = if chance(0.6) { pick(&CRITICAL_EXPONENTS) } else { fastrand::u32(..64) };
        draft.grammar.add("POWER", 1, (1u64 << exponent).to_string());
    }
    if chance(0.7) {
        growing_register(draft);
    }
    // Each use has ticks of its own. Else a guard that fails in one would hide a guard that another lacks.
    let uses = fastrand::u8(1..=4);
    for turn in 0..uses {
        let has_turn = format!("CLOCK {uses} % {turn} =");
        if chance(0.75) {
            draft.setter('S', &only_if("(0,0)", &has_turn), "EXTREME_USE '' C ';' +");
        } else {
            let register = draft.reserve(0);
            draft.put('V', register, "0");
            draft.setter('S', &only_if(&register.to_string(), &has_turn), "EXTREME_USE");
            draft.offer("ANY", &format!("{register} $"));
        }
    }
}

/// A register that is multiplied by a power of two until it is large, and then stays or starts again.
fn growing_register(draft: &mut Draft) {
    let place = draft.reserve(0);
    let first = pick(&["1", "1", "-1", "3"]);
    draft.put('V', place, first);
    let old = format!("{place} $");
    let factor = pick(&[2, -2, 4, 16, 256, 65536]);
    let limit = pick(&["1e9", "1e10", "1e15", "1e19"]);
    let last = pick(&[first, &old]);
    draft.setter('S', &place.to_string(), &format!("{old} {factor} * {last} {old} # {limit} < ?"));
    draft.grammar.add("HUGE_CELL", 1, old);
}
