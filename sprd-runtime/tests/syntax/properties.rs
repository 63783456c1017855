use fastrand::Rng;
use sprd_runtime::cell::{Cell, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator::{self, *};
use sprd_runtime::syntax::{CellParser, decode, line_and_column, line_around, parse};
use sprd_runtime::value::Value;

#[rustfmt::skip]
const OPERATORS: [Operator; 22] = [
    Add, Subtract, Multiply, Divide, Modulo, Power, Size, Sign, Not, Equal, Less, Greater,
    LessOrEqual, GreaterOrEqual, Choose, Read, First, Second, Pair, Slice, Here, Convert,
];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn number(rng: &mut Rng) -> f64 {
    let any = f64::from_bits(rng.u64(..));
    let choices = [any, rng.i64(..) as f64, f64::from(rng.i8(..)) / 4.0, f64::NEG_INFINITY];
    Some(pick(rng, &choices)).filter(|it| !it.is_nan()).unwrap_or(f64::INFINITY)
}

fn value(rng: &mut Rng) -> Value {
    let character = |rng: &mut Rng| {
        let choices = [rng.char(..), rng.char('\0'..='\u{a0}'), '\\', '"', '7', '\u{202e}'];
        pick(rng, &choices)
    };
    match rng.u8(..4) {
        0 => Value::None,
        1 => Value::Number(number(rng)),
        2 => Value::Tuple(number(rng), number(rng)),
        _ => Value::Text((*(0..rng.u8(..30)).map(|_| character(rng)).collect::<String>()).into()),
    }
}

fn push_expression(rng: &mut Rng, tokens: &mut Vec<Token>) {
    let mut values = 0;
    while values != 1 || rng.bool() {
        let operator = pick(rng, &OPERATORS);
        if operator.arity() <= values && rng.u8(..4) > 0 {
            values -= operator.arity();
            tokens.push(Token::Operator(operator));
        } else {
            tokens.push(Token::Literal(value(rng)));
        }
        values += 1;
    }
}

fn line(rng: &mut Rng) -> (Coord, Cell) {
    let marker = pick(rng, &[Marker::Value, Marker::Set, Marker::Formula, Marker::Input]);
    let mut tokens = Vec::new();
    if marker.is_setter() {
        push_expression(rng, &mut tokens);
    }
    let target_len = tokens.len();
    if marker != Marker::Input {
        push_expression(rng, &mut tokens);
    }
    let coord = Coord { x: rng.i64(-Coord::MAX..=Coord::MAX), y: rng.i64(-9..9) };
    (coord, Cell::new(marker, &mut tokens, target_len))
}

#[test]
fn a_cells_text_parses_back_to_the_same_cell() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..3000 {
        let (coord, cell) = line(rng);
        let text = cell.line(coord).to_string();
        assert!(!text.contains(|it: char| it.is_control() || it == '\u{202e}'), "{:?}", text);
        let entries = parse(&text).expect(&text).entries;
        assert_eq!((entries[0].coord, &entries[0].cell), (coord, &cell), "{}", text);
        assert_eq!(CellParser::default().parse(&text), Ok(cell));
    }
}

#[test]
fn no_bytes_make_the_parser_panic_or_point_outside_a_line() {
    const PIECES: &[&str] = &[
        "\\", "\\u{", "\\x", "'", "\"", "\r", "\n", "//", "<=", "-", ".", "e", "(", ",", "\u{a0}",
        "£", "”", "\u{feff}", "#!", "",
    ];
    let rng = &mut Rng::with_seed(2);
    let mut refused = 0;
    for _ in 0..10_000 {
        let (coord, cell) = line(rng);
        let mut bytes = cell.line(coord).to_string().into_bytes();
        for _ in 0..rng.u8(1..4) {
            let from = rng.usize(..=bytes.len());
            let to = bytes.len().min(from + pick(rng, &[0, 1, 2, 1000]));
            bytes.splice(from..to, pick(rng, PIECES).bytes());
        }
        let text = decode(&bytes).expect("there is no UTF-16 mark").text;
        let _ = CellParser::default().parse(&text);
        for error in parse(&text).err().unwrap_or_default() {
            let line = line_around(&text, error.span.start);
            assert!(
                text.get(error.span.clone()).is_some() && error.span.end <= line.end,
                "{:?}",
                text
            );
            assert!(line_and_column(&text, error.span.start).1 <= line.len() + 1);
            assert!(!format!("{} {:?}", error, error.help()).contains(char::is_control));
            refused += 1;
        }
    }
    assert!(refused > 5000);
}
