//! Filled-down parts of a program, large enough to be compiled as loops.

use super::draft::{Draft, Offset, Place, TYPES, VARYING, perhaps};
use super::grammar::{Grammar, chance, pick};

/// A little more than the size from which like cells become loops.
const LARGE_PROGRAM_INSTRUCTIONS: usize = 750;

/// A rectangle of cells. Its columns and rows may run in any direction on the grid.
#[derive(Clone, Copy)]
struct Block {
    corner: Place,
    across: Offset,
    down: Offset,
    width: i64,
    height: i64,
}

impl Block {
    fn offset(&self, across: i64, down: i64) -> Offset {
        Offset(
            self.across.0 * across + self.down.0 * down,
            self.across.1 * across + self.down.1 * down,
        )
    }

    fn place(&self, across: i64, down: i64) -> Place {
        let Offset(x, y) = self.offset(across, down);
        Place(self.corner.0 + x, self.corner.1 + y)
    }

    /// The block of the same size that starts at this column and row.
    fn moved(&self, across: i64, down: i64) -> Block {
        Block { corner: self.place(across, down), ..*self }
    }

    fn places(self) -> impl Iterator<Item = Place> {
        (0..self.height)
            .flat_map(move |down| (0..self.width).map(move |across| self.place(across, down)))
    }

    fn any_place(&self) -> Place {
        self.place(fastrand::i64(0..self.width), fastrand::i64(0..self.height))
    }
}

pub fn add(draft: &mut Draft) {
    for part in 1.. {
        let a = pick(&[1, 1, -1]);
        let b = pick(&[1, 1, -1, 2]);
        let (across, down) =
            if chance(0.5) { (Offset(a, 0), Offset(0, b)) } else { (Offset(0, a), Offset(b, 0)) };
        let (width, height) = if chance(0.6) {
            (1, fastrand::i64(8..40))
        } else {
            (fastrand::i64(2..9), fastrand::i64(3..9))
        };
        let block =
            Block { corner: Place(200 * part, pick(&[200, -200])), across, down, width, height };
        let kind = if chance(0.6) { pick(&["WHOLE", "BOOL", "REAL"]) } else { pick(&TYPES) };
        if chance(0.5) {
            chain(draft, block, kind)
        } else {
            board(draft, block, kind)
        }
        if draft.lines.values().map(|line| instructions(line)).sum::<usize>()
            > LARGE_PROGRAM_INSTRUCTIONS
        {
            break;
        }
    }
}

/// About what a line counts for once it is analysed: a literal for nothing, and a read for one.
fn instructions(line: &str) -> usize {
    let words = line.split(' ').count() - 1;
    words.saturating_sub(1 + line.matches(" $").count() + 2 * line.matches("@ (").count())
}

/// The program's grammar, with reads of neighbours and a number that varies.
fn among(draft: &Draft, kind: &str, own: Offset, neighbours: &[Offset]) -> Grammar {
    let mut grammar = draft.grammar.clone();
    grammar.define("SELF", format!("{own} $"));
    for offset in neighbours {
        grammar.add(&format!("{kind}_CELL"), 5, format!("{offset} $"));
    }
    grammar.add("WHOLE_LEAF", 3, VARYING);
    grammar
}

/// Fills a block with one formula, but for a rare gap or stranger.
fn fill(draft: &mut Draft, block: Block, marker: char, words: &str) {
    for place in block.places() {
        match chance(draft.daring / 15.0).then(fastrand::bool) {
            Some(true) => {}
            Some(false) => draft.put('V', place, "ANY"),
            None => draft.put(marker, place, words),
        }
    }
    draft.places.push(block.any_place());
}

/// What stands around a block: values of its type, or at times nothing or something else.
fn border(draft: &mut Draft, block: Block, kind: &str) {
    let content = match fastrand::u8(..8) {
        0 => return,
        1 => "ANY_LITERAL".to_owned(),
        2 | 3 => format!("{kind}_LEAF"),
        _ => format!("{kind}_LITERAL"),
    };
    let sides = i64::from(block.width > 1);
    let frame = Block {
        width: block.width + 2 * sides,
        height: block.height + 2,
        ..block.moved(-sides, -1)
    };
    let inside: Vec<Place> = block.places().collect();
    for place in frame.places().filter(|place| !inside.contains(place)) {
        draft.put('V', place, &content);
    }
}

/// Lets the rest of the program read a block: at its end, short of it, or at a computed place.
fn expose(draft: &mut Draft, block: Block, kind: &str) {
    let first = block.place(block.width - 1, 0);
    let Offset(x, y) = block.down;
    let read = match fastrand::u8(..6) {
        0 => format!("{} $", block.any_place()),
        1 => format!("{first} ({x},{y}) CLOCK {} % * + $", block.height + 1),
        _ => format!("{} $", block.place(block.width - 1, block.height - 1)),
    };
    draft.offer(kind, &read);
    draft.grammar.add("PLACE", 1, block.any_place().to_string());
    let place = Place(block.corner.0 - 90, 3);
    draft.put('S', place, &format!("{} <= {read} '' C ';' +", draft.wound_down(&perhaps("(0,0)"))));
}

/// Formulas that each read the row before, beside a block of data. Two such blocks may read each other.
fn chain(draft: &mut Draft, block: Block, kind: &str) {
    let gap = block.width + 2;
    let twins = chance(0.3);
    let data = block.moved(-gap, 0);
    if chance(draft.daring / 2.0) {
        for place in data.places() {
            draft.put_input(place);
        }
    } else {
        fill(draft, data, 'V', &format!("{kind}_LITERAL"));
    }
    let mut neighbours = vec![block.offset(-gap, 0), block.offset(0, -1)];
    neighbours.extend((block.width > 1).then(|| pick(&[block.offset(-1, 0), block.offset(1, -1)])));
    neighbours.extend(chance(draft.daring).then(|| block.offset(0, pick(&[-2, 1]))));
    let above = block.offset(if twins { gap } else { 0 }, -1);
    let next = format!("{kind}_NEXT");
    let formula = among(draft, kind, above, &neighbours).expand(&next, 1);
    border(draft, block, kind);
    fill(draft, block, 'V', &formula);
    if twins {
        let formula =
            among(draft, kind, block.offset(-gap, 0), &[block.offset(0, -1)]).expand(&next, 1);
        border(draft, block.moved(gap, 0), kind);
        fill(draft, block.moved(gap, 0), 'V', &formula);
    }
    expose(draft, block, kind);
}

/// Registers, formulas that read around each, and setters that write them. The setters' targets may be shared.
fn board(draft: &mut Draft, block: Block, kind: &str) {
    let gap = block.width + 2;
    border(draft, block, kind);
    if chance(0.9) {
        fill(draft, block, 'V', &format!("{kind}_LITERAL"));
    }
    let side = i64::from(block.width > 1);
    let around =
        [(0, -1), (-side, 1), (side, 0)].map(|(across, down)| block.offset(across - gap, down));
    let summary = among(draft, kind, around[0], &around).expand(&format!("{kind}_NEXT"), 1);
    fill(draft, block.moved(gap, 0), 'V', &summary);

    for rank in 2..if chance(0.3) { 4 } else { 3 } {
        let own = block.offset(-rank * gap, 0);
        let summary = block.offset((1 - rank) * gap, 0);
        let target = match fastrand::u8(..12) {
            0 => block.any_place().to_string(),
            1 => pick(&["(0,0)", "PLACE", "@ x @ y + 10 T", "INDEX 10 T"]).to_owned(),
            2 | 3 => block.offset(-rank * gap, 1).to_string(),
            4 => format!("{own} {} CONDITION ?", block.offset(-rank * gap, -1)),
            _ => own.to_string(),
        };
        let value = if chance(0.3) { format!("{summary} $") } else { format!("{kind}_NEXT") };
        let setter = format!("{} <= {value}", draft.wound_down(&perhaps(&target)));
        let setter = among(draft, kind, own, &[summary]).expand(&setter, 1);
        fill(draft, block.moved(rank * gap, 0), 'S', &setter);
    }
    expose(draft, block, kind);
}
