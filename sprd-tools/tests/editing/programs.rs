//! Seeded programs that crowd a small grid, so that any edit meets something.

use fastrand::Rng;
use sprd_runtime::coord::Coord;

/// A program without errors.
pub fn program(rng: &mut Rng) -> String {
    let cells: Vec<Coord> = (0..rng.usize(4..11)).map(|_| coord(rng)).collect();
    let mut writer = Writer { rng, cells: &cells, here: Coord::ORIGIN };
    let mut lines: Vec<String> = cells.iter().map(|&cell| writer.line(cell)).collect();
    let shown = cells.iter().map(|cell| format!(" {cell} $ \"\" C + \";\" +"));
    lines.push(format!("S{}: (0,0) <= \"\"{} // print", coord(rng), shown.collect::<String>()));
    lines.join("\n") + "\n"
}

pub fn coord(rng: &mut Rng) -> Coord {
    Coord { x: rng.i64(-2..6), y: rng.i64(-2..6) }
}

/// A program with some bytes typed, cut or repeated.
pub fn damaged(rng: &mut Rng) -> String {
    const TYPED: [&str; 24] = [
        "(",
        ")",
        ",",
        "\"",
        "'",
        "\\",
        "//",
        "<=",
        " ",
        "\t",
        "\u{a0}",
        "\n",
        "\r",
        "\r\n",
        "é",
        "𝄞",
        "“",
        "-",
        "1e999",
        "$",
        "v",
        "#!",
        "\u{feff}",
        "9007199254740992",
    ];
    let mut text = program(rng);
    for _ in 0..rng.usize(1..6) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        let end = text.floor_char_boundary(start + rng.usize(..4).pow(2));
        text.replace_range(
            start..end,
            if rng.bool() { "" } else { TYPED[rng.usize(..TYPED.len())] },
        );
    }
    text
}

struct Writer<'a> {
    rng: &'a mut Rng,
    cells: &'a [Coord],
    here: Coord,
}

impl Writer<'_> {
    fn line(&mut self, here: Coord) -> String {
        self.here = here;
        match self.rng.u8(..20) {
            0..3 => format!("V{here}: {}", self.rng.i8(-1..5)),
            3..8 => format!("V{here}: {}   // value", self.number(2)),
            8..14 => format!("S{here}: {} <= {}", self.target(), self.number(2)),
            14..16 => format!("I{here}"),
            16 => format!("V{here}: {:?}", self.code(0)),
            17 => format!("V{here}: {}", self.place()),
            _ => format!("F{here}: {} <= {}", self.target(), self.text()),
        }
    }

    fn place(&mut self) -> Coord {
        match self.rng.u8(..6) {
            0 => coord(self.rng),
            _ => self.cells[self.rng.usize(..self.cells.len())],
        }
    }

    fn target(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => "(0,0)".to_owned(),
            1 => format!("{} None {} ?", self.address(), self.number(0)),
            _ => self.address(),
        }
    }

    fn address(&mut self) -> String {
        let place = self.place();
        let dx = place.x - self.here.x;
        let dy = place.y - self.here.y;
        match self.rng.u8(..40) {
            0..4 => format!("@ ({dx},{dy}) +"),
            4..6 => format!("@ ({},{}) -", -dx, -dy),
            6 => format!("( {dx} , {dy}.0 )@+"),
            7 => format!("@ x {} T", place.y),
            8 => format!("{} @ y{dy:+} + T", place.x).replace("y+", "y "),
            9 => format!("{} {} T", place.x, place.y),
            10 => "@".to_owned(),
            11..13 => format!("{place} {} {} ?", self.address(), self.number(0)),
            13 => format!("{} {} T", self.number(0), place.y),
            14 => format!("@ x {} T", self.number(0)),
            15 => format!("{place} $"),
            16 => format!("@ (0,1) (1,0) {} ? +", self.number(0)),
            _ => place.to_string(),
        }
    }

    fn number(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth == 0 { 30 } else { 50 }) {
            0 => "@ y".to_owned(),
            1..8 => self.rng.i8(0..4).to_string(),
            8..30 => format!("{} $ 0 C", self.address()),
            30..35 => format!("{} 1 +", self.number(depth - 1)),
            35..45 => format!("{} {} -", self.number(depth - 1), self.number(depth - 1)),
            _ => format!("{} {} {} ?", self.number(depth - 1), self.number(0), self.number(0)),
        }
    }

    /// A line for F to store.
    fn code(&mut self, depth: u8) -> String {
        let head = self.place();
        match self.rng.u8(..10) {
            0..2 => format!("S{head}: {} <= {}", self.target(), self.number(1)),
            2 => format!("I{head}"),
            3 if depth < 2 => format!("F{head}: {} <= {:?}", self.target(), self.code(depth + 1)),
            _ => format!("V{head}: {}", self.number(1)),
        }
    }

    fn text(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => format!("{:?} {:?} {} ?", self.code(0), self.code(0), self.number(0)),
            1 => format!("\"V(0,0):\\t{} \" {} \"\" C + \" +\" +", self.number(0), self.number(0)),
            2 => format!("\"V(0,0): (\" {} \"\" C + \",{}) $\" +", self.number(0), self.place().y),
            3 | 4 => format!("{} $", self.place()),
            _ => format!("{:?}", self.code(0)),
        }
    }
}
