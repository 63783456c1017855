//! Random programs that end, and that mostly run without an error.

use fastrand::Rng;

/// The sheet that they run on: numbers with spellings in columns 1 and 2, and every kind of value in column 3.
pub const CSV: &str = "007,1.50,NA\n-3,2e3,true\n4,,12 kg\n9007199254740993,(5),x\n0,25%,\n";

/// These only ever get numbers, so most of them are unboxed.
const NUMBERS: [&str; 4] = ["a", "b", "c", "type"];
/// These get any single value, and may become aliases.
const OTHERS: [&str; 3] = ["x", "y", "self"];

pub fn program(seed: u64) -> String {
    let mut writer = Writer { rng: Rng::with_seed(seed), loops: 0, callable: 0 };
    let mut source = String::new();
    for index in 0..2 {
        let (local, body) = (writer.pick(&NUMBERS), writer.block(2, 3));
        let result = if index == 0 { writer.number(2) } else { writer.value(2) };
        source +=
            &format!("func f{index}(b, y) {{\ncell {local} = b;\n{body}return {result};\n}}\n");
        writer.callable += 1;
    }
    for name in NUMBERS.into_iter().chain(OTHERS) {
        // A name that is read before it is assigned is empty.
        let guard = writer.pick(&["", "", "", "if (false) "]);
        source += &format!("{guard}{name} = {};\n", writer.rng.i32(-3..9));
    }
    let body = writer.block(3, 7);
    source
        + "group g;\n"
        + &body
        + "conout(a, \" \", b, \" \", c, \" \", type, \" \", x, \" \", y, \" \", self, \" \", g);\n"
}

struct Writer {
    rng: Rng,
    loops: usize,
    /// The number of functions that may be called, which keeps a program from recursing.
    callable: usize,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn block(&mut self, depth: u32, length: usize) -> String {
        (0..self.rng.usize(1..=length)).map(|_| self.statement(depth) + "\n").collect()
    }

    fn statement(&mut self, depth: u32) -> String {
        let (number, other) = (self.pick(&NUMBERS), self.pick(&OTHERS));
        let update = self.pick(&["=", "=", "+=", "-=", "*="]);
        match self.rng.u32(..if depth == 0 { 11 } else { 17 }) {
            0..=2 => format!("{number} {update} {};", self.number(2)),
            3 => format!("{other} = {};", self.value(2)),
            4 => format!("{} {update} {};", self.cell(), self.number(1)),
            5 => format!("print({}, \";\");", self.value(3)),
            6 => format!("addcell(g, {});", self.value(1)),
            7 => match self.rng.u32(..6) {
                0 => format!("cell {other}{} = {};", self.cell(), self.number(1)),
                1 => format!("cell {number};"),
                2 => format!("{other} += {};", self.value(1)),
                3 => format!("[6:1..3] = [{}:1..3];", self.rng.u32(1..6)),
                4 => format!("sort([1..5:1..3], {}, {});", self.rng.u32(1..4), self.condition(1)),
                _ => format!("scale([1..3:1..2], {});", self.number(0)),
            },
            8..=10 if self.loops > 0 => {
                let (jump, label) =
                    (self.pick(&["break", "continue"]), self.rng.usize(..=self.loops));
                let label = if label < self.loops { format!(" l{label}") } else { String::new() };
                format!("if ({}) {jump}{label};", self.condition(1))
            }
            8 if self.callable < 2 => {
                format!("if ({}) return {};", self.condition(1), self.number(1))
            }
            8..=10 => format!("print({}, \";\");", self.number(3)),
            11 => format!("if ({}) {{\n{}}}", self.condition(2), self.block(depth - 1, 3)),
            12 => {
                let [first, second] = [(); 2].map(|()| self.condition(1));
                let [one, two, three] = [(); 3].map(|()| self.block(depth - 1, 2));
                format!(
                    "if ({first}) {{\n{one}}} else if ({second}) {{\n{two}}} else {{\n{three}}}"
                )
            }
            _ => self.repetition(depth),
        }
    }

    fn repetition(&mut self, depth: u32) -> String {
        let (label, counter) =
            (format!("l{}", self.loops), format!("i{}_{}", self.callable, self.loops));
        let (number, other) = (self.pick(&NUMBERS), self.pick(&OTHERS));
        self.loops += 1;
        let body = format!("{{\n{}}}", self.block(depth - 1, 4));
        self.loops -= 1;
        let header = match self.rng.u32(..7) {
            0 => format!("for ({counter} = 0; {counter} < 3; {counter} += 1)"),
            1 => return format!("{counter} = 0; {label}: while (({counter} += 1) < 4) {body}"),
            2 => return format!("{counter} = 0; {label}: do {body} while (({counter} += 1) < 3);"),
            3 => format!("forc ({other} = [1:1] [3:1])"),
            4 => format!("forr ([1:{number}] = [2:1] [2:3])"),
            5 => format!("for ([{number}:c] = [1:1] [2:2])"),
            _ => format!(
                "for ({other} = {})",
                self.pick(&["[2..4:2]", "values([1:1..3])", "numbers([1..3:1])"])
            ),
        };
        format!("{label}: {header} {body}")
    }

    fn cell(&mut self) -> String {
        let column = self.rng.u32(1..3);
        match self.rng.u32(..4) {
            0 => format!("[1 + ({}) : {column}]", self.condition(1)),
            _ => format!("[{}:{column}]", self.rng.u32(1..7)),
        }
    }

    /// Usually fit for arithmetic.
    fn number(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.rng.u32(..if depth == 0 { 6 } else { 16 }) {
            0..=2 => self.pick(&NUMBERS).into(),
            3 | 4 => {
                self.pick(&["0", "1", "2", "7", "0.1", "2.0", "1e15", "9223372036854775807"]).into()
            }
            5 => format!("(+{})", self.cell()),
            6..=9 => {
                let steps = (0..[1, 1, 2, 5][self.rng.usize(..4)]).map(|_| {
                    let operator = self.pick(&["+", "-", "*", "+", "-"]);
                    format!(" {operator} {}", self.number(below / 2))
                });
                format!(
                    "({}{})",
                    steps.collect::<String>().split_off(3),
                    self.pick(&["", " / 3", " % 5", " % -2.5"])
                )
            }
            10 => format!("(-{})", self.number(below)),
            11 => format!("({} += {})", self.pick(&NUMBERS), self.number(below)),
            12 => format!("(({}) + {})", self.condition(below), self.cell()),
            13 if self.callable > 0 => format!("f0({}, {})", self.number(below), self.value(below)),
            14 => format!(
                "{}({})",
                self.pick(&["sum", "count", "max", "avg"]),
                self.pick(&["g", "[1..6:1..3]", "x"])
            ),
            _ => {
                format!("{}(abs({}))", self.pick(&["sqrt", "round", "length"]), self.number(below))
            }
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        let (below, comparison) =
            (depth.saturating_sub(1), self.pick(&["<", "<=", ">", ">=", "==", "!="]));
        match self.rng.u32(..if depth == 0 { 1 } else { 7 }) {
            0..=2 => format!("{} {comparison} {}", self.number(below), self.number(depth.min(1))),
            3 => format!("{} {comparison} {}", self.value(below), self.value(below)),
            4 => format!("!{}", self.value(below)),
            _ => format!(
                "{} {} {}",
                self.condition(below),
                self.pick(&["&&", "||"]),
                self.condition(below)
            ),
        }
    }

    /// Any single value.
    fn value(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.rng.u32(..if depth == 0 { 5 } else { 11 }) {
            0 | 1 => self.pick(&OTHERS).into(),
            2 => self.pick(&["empty", "true", "\"\"", "\"007\"", "\"é\""]).into(),
            3 => format!("[{}:{}]", self.rng.u32(1..7), self.rng.u32(1..4)),
            4..=6 => self.number(depth),
            7 => format!("({})", self.condition(below)),
            8 => format!("(mid({}, 1, 3) + text({}))", self.value(below), self.value(below)),
            9 if self.callable > 1 => format!("f1({}, {})", self.number(below), self.value(below)),
            9 => format!("{}{}", self.pick(&OTHERS), self.cell()),
            _ => format!("({} = {})", self.pick(&OTHERS), self.value(below)),
        }
    }
}
