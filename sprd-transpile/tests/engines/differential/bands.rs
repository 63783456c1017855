//! Rows and columns of like setters and formulas that F lays out, which the runtime evaluates an array at a time.

use super::draft::{Draft, Place, only_if};
use super::grammar::{chance, pick};

/// Cells that F makes on each line in each tick.
const PACE: i64 = 6;
const DATA: i64 = 50;

/// Lines are numbered from [`DATA`]: two of values, then one of formulas, and then those of setters.
struct Lines {
    are_rows: bool,
    /// The index of the first cell on each.
    first: i64,
    /// Whether the code has its addresses spliced in, rather than worked out from `@`.
    is_spliced: bool,
}

impl Lines {
    fn pair(&self, index: &str, line: i64) -> String {
        if self.are_rows { format!("{index} {line} T") } else { format!("{line} {index} T") }
    }

    fn place(&self, index: i64, line: i64) -> Place {
        if self.are_rows {
            Place(self.first + index, DATA + line)
        } else {
            Place(DATA + line, self.first + index)
        }
    }

    /// Text for the address on a line that is so far from the cell's own index. `HERE` stands for that.
    fn address(&self, shift: i64, line: i64) -> String {
        let index = match (self.is_spliced, self.are_rows) {
            (true, _) => "HERE",
            (false, true) => "@ x",
            (false, false) => "@ y",
        };
        self.pair(&format!("{index} {shift} +"), DATA + line)
    }

    fn expression(&self, depth: u32, lines: i64, draft: &Draft) -> String {
        let operand = || self.expression(depth - 1, lines, draft);
        let read = || format!("{} $", self.address(fastrand::i64(-1..=1), fastrand::i64(0..lines)));
        match fastrand::u8(..if depth == 0 { 12 } else { 40 }) {
            0..7 => read() + " 0 C",
            7 => read(),
            8 => pick(&["0.25", "3", "0", "1e999", "None", "@ x", "@ y"]).to_owned(),
            9..12 => draft.spell_absolutely("CLOCK"),
            12..26 => format!(
                "{} {} {}",
                operand(),
                operand(),
                pick(&["+", "-", "*", "+", "=", "<", "ge"])
            ),
            26..32 => format!(
                "{} {}",
                operand(),
                pick(&["0.5 *", "7 %", "3 /", "~", "#", "sign", "0 C", "None ="])
            ),
            32 | 33 => format!("{} {} {}", operand(), operand(), pick(&["/", "%", ">", "le", "^"])),
            _ => format!("{} {} {} ?", operand(), operand(), operand()),
        }
    }

    /// Adds the F cells that lay out some code along a line.
    fn lay_out(&self, draft: &mut Draft, line: i64, code: &str, ticks: i64) {
        for offset in 0..PACE {
            let index = format!("CLOCK {PACE} * {} +", self.first + offset);
            let target = only_if(&self.pair(&index, DATA + line), &format!("CLOCK {ticks} <"));
            draft.setter('F', &target, &spliced(code, &index));
        }
    }
}

/// An expression for the text of some code, with the number that `index` gives for each `HERE`.
fn spliced(code: &str, index: &str) -> String {
    let mut pieces = code.split("HERE");
    let first = format!("'{}'", pieces.next().unwrap());
    pieces.fold(first, |text, piece| format!("{text} {index} '' C + '{piece}' +"))
}

pub fn add(draft: &mut Draft) {
    let lines =
        Lines { are_rows: chance(0.6), first: pick(&[60, 120, -70]), is_spliced: chance(0.3) };
    let ticks = fastrand::i64(6..9);
    let cells = PACE * ticks;
    let start = format!("CLOCK {cells} % {} +", lines.first);
    let seed = pick(&["CLOCK 1 +", "CLOCK 4 /", "CLOCK 7 * 5 %"]);
    draft.setter('S', &only_if(&lines.pair(&start, DATA), "CLOCK 6 <"), seed);
    lines.lay_out(draft, 2, &format!("V(0,0): {}", lines.expression(2, 2, draft)), ticks);
    for line in 3..pick(&[4, 4, 5]) {
        let target = lines.address(pick(&[0, 0, 1]), pick(&[line - 3, line - 3, 0]));
        let condition = draft.spell_absolutely(pick(&["1", "CLOCK 3 %", "CLOCK 9 >"]));
        let value =
            lines.expression(pick(&[0, 1]), 3, draft) + pick(&["", " 0 C", " 0 C 0 C 100 %"]);
        lines.lay_out(
            draft,
            line,
            &format!("S(0,0): {target} None {condition} ? <= {value}"),
            ticks,
        );
    }
    let somewhere = || lines.place(fastrand::i64(-1..=cells), fastrand::i64(0..4));
    draft.places.extend([somewhere(), somewhere()]);
    let computed = |line| lines.pair(&start, DATA + line);
    if chance(0.4) {
        let target =
            if chance(0.5) { somewhere().to_string() } else { computed(fastrand::i64(0..4)) };
        draft.setter('S', &only_if(&target, "EVENT"), pick(&["9", "ANY_LITERAL"]));
    }
    if chance(0.2) {
        let code = pick(&["'I(0,0)'", "'V(0,0): @ (1,0) - $'", "'V(0,0): 1 2 +'"]);
        draft.setter('F', &only_if(&somewhere().to_string(), "EVENT"), code);
    }
    draft.print(&format!("{} $ '' C", computed(pick(&[0, 0, 1, 2, 3]))));
}
