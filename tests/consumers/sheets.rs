//! Random models: inputs in columns -3 to -1, single formulas in column -4, filled tables from column 1, and setters.

use std::fmt::Write;

use fastrand::Rng;

const ROWS: i64 = 12;
const COLUMNS: i64 = 8;

pub fn sheet(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let direction = if rng.u32(..4) == 0 { -1 } else { 1 };
    let mut generator = Generator { is_wild: seed % 2 == 1, rng, direction };
    let mut source = String::new();
    for (x, y) in (-3..0).flat_map(|x| (1..=ROWS).map(move |y| (x, y))) {
        writeln!(source, "V({x},{y}): {}", generator.rng.i32(1..9)).unwrap();
    }
    let mut formula = String::new();
    for x in 1..=COLUMNS {
        if x == 1 || generator.rng.u32(..3) > 0 {
            formula = generator.expression(3, true);
        }
        for edge in [0, ROWS + 1] {
            writeln!(source, "V({x},{edge}): {}", generator.rng.i32(1..5)).unwrap();
        }
        for y in 1..=ROWS {
            let is_exception = generator.rng.u32(..40) == 0;
            let formula =
                if is_exception { generator.expression(2, true) } else { formula.clone() };
            let formula = formula.replace("VARYING", &generator.rng.i32(1..9).to_string());
            writeln!(source, "V({x},{y}): {formula}").unwrap();
        }
    }
    for y in 1..=ROWS {
        writeln!(source, "V(0,{y}): {y}\nV({},{y}): 2", COLUMNS + 1).unwrap();
        writeln!(source, "V(-4,{y}): {}", generator.expression(2, false)).unwrap();
    }
    source + &generator.setters()
}

struct Generator {
    rng: Rng,
    /// It may have cycles, strings, tuples and F cells.
    is_wild: bool,
    /// From the rows that are read to those that read them.
    direction: i64,
}

impl Generator {
    fn expression(&mut self, depth: u32, is_filled: bool) -> String {
        if depth == 0 || self.rng.u32(..6) == 0 {
            return self.leaf(is_filled);
        }
        let template = match self.rng.u32(..if self.is_wild { 21 } else { 20 }) {
            0..10 => self.pick(&["A A +", "A A -", "A A *", "A 0.5 * A +"]),
            10..13 => self.pick(&["A A # 1 + /", "A 7 %", "A #", "A sign", "A ~", "A 0 C"]),
            13..15 => self.pick(&["A A <", "A A >", "A A le", "A A ge", "A A =", "A None ="]),
            15..17 => self.pick(&["A A A ?", "A A A 3 < ?"]),
            17..19 => self.pick(&["A A /", "A A %", "A 2 ^", "A A ^", "A A C", "A None A ?"]),
            19 => {
                self.pick(&["-1 A # 12 % T $ 0 C", "A 4 % 0 T $ 0 C", "(-2,1) 0 A sign T + $ 0 C"])
            }
            _ => {
                self.pick(&["A '' C 'abc' + #", "A '' C", "A A T", "A A T $", "3 A T $", "A 1 T x"])
            }
        };
        let words = template.split(' ').map(|word| match word {
            "A" => self.expression(depth - 1, is_filled),
            _ => word.to_owned(),
        });
        words.collect::<Vec<_>>().join(" ")
    }

    fn leaf(&mut self, is_filled: bool) -> String {
        let back = -self.direction;
        let row = self.rng.i64(1..=ROWS);
        let input = self.rng.i64(-3..0);
        match self.rng.u32(..if self.is_wild { 25 } else { 24 }) {
            24 => format!("({},{row}) $ 0 C", self.rng.i64(-4..=COLUMNS)),
            0..2 => self.rng.i32(-2..5).to_string(),
            2..5 => format!("({input},{row}) $"),
            5..9 if !is_filled => "@ (0,-1) + $ 0 C".to_owned(),
            _ if !is_filled => format!("({},{row}) $", self.rng.i64(1..=COLUMNS)),
            5..10 => format!("@ (0,{back}) + $"),
            10..13 => format!("@ (1,{back}) + $"),
            13..17 => "@ (-1,0) + $".to_owned(),
            17 => format!("@ (0,{}) + $ 0 C", 2 * back),
            18..21 => format!("{input} @ y T $"),
            21 => format!("{input} 13 @ y - T $"),
            _ => "VARYING".to_owned(),
        }
    }

    fn setters(&mut self) -> String {
        let mut source = String::from("V(20,0): 0\nS(20,1): (20,0) <= (20,0) $ 1 +\n");
        let read = format!("({},{}) $", self.rng.i64(1..=COLUMNS), self.rng.i64(1..=ROWS));
        source += &format!("S(20,2): (-1,1) <= {read} 0 C # 9 %\nS(20,3): (0,0) <= (-4,3) $\n");
        if self.is_wild {
            source += self.pick(&[
                "S(20,4): (20,0) $ 5 % 4 T None (20,0) $ 7 % 6 = ? <= 3",
                "F(20,4): (-1,5) None (20,0) $ 3 = ? <= 'V(0,0): (-2,2) $ 1 +'",
                "F(20,4): (2,5) None (20,0) $ 3 = ? <= 'V(0,0): (3,9) $ 0 C'",
                "S(20,4): (-2,1) $ 0 T None (-2,1) $ 1 % ? <= 1",
            ]);
        }
        source
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }
}
