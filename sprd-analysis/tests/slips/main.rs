//! How many mistyped coordinates `check` catches.
//!
//! Each tuple in each `NAME.sprd` of this folder is mistyped in each way. A slip counts if it changes what the program
//! does with `NAME.in`. `SPRD_SLIPS` names another folder, and `--nocapture` shows the counts.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs};

use sprd_analysis::{Analysis, lint};
use sprd_runtime::cell::{Cell, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::host::Streams;
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::{Machine, Status};
use sprd_runtime::number::Style;
use sprd_runtime::observer::Unobserved;
use sprd_runtime::operator::Operator;
use sprd_runtime::syntax::{self, Sheet};

#[derive(Clone, Copy, Debug)]
enum Kind {
    LostRead,
    Swapped,
    OneOff,
}

struct Slip {
    kind: Kind,
    span: Range<usize>,
    replacement: String,
}

#[derive(Clone, Copy, Default)]
struct Score {
    harmful: usize,
    warned: usize,
    /// There is no warning, but a note on a blind spot.
    noted: usize,
}

fn slips(sheet: &Sheet<'_>) -> Vec<Slip> {
    let mut slips = Vec::new();
    for entry in &sheet.entries {
        let Cell::Code(code) = &entry.cell else { continue };
        let spans = sheet.token_spans(entry);
        for (at, token) in code.tokens().iter().enumerate() {
            let Token::Literal(value) = token else { continue };
            let Some(Coord { x, y }) = value.as_coord() else { continue };
            let mut add = |kind, span: &Range<usize>, replacement| {
                slips.push(Slip { kind, span: span.clone(), replacement });
            };
            if code.tokens().get(at + 1) == Some(&Token::Operator(Operator::Read)) {
                add(Kind::LostRead, &spans[at + 1], String::new());
            }
            add(Kind::Swapped, &spans[at], format!("({y},{x})"));
            // The four directions take turns, so that each kind has the same weight.
            let (right, down) = [(1, 0), (0, 1), (-1, 0), (0, -1)][(entry.line.start + at) % 4];
            add(Kind::OneOff, &spans[at], format!("({},{})", x + right, y + down));
        }
    }
    slips
}

/// The output, and the number of ticks if the program halts within so many.
fn run(sheet: &Sheet<'_>, input: &[u8], most_ticks: u64) -> (Vec<u8>, Option<u64>) {
    let limits = Limits { string: 1 << 16, ..Limits::default() };
    let mut machine = Machine::new(sheet, Style::Default, limits).unwrap();
    let mut output = Vec::new();
    let mut host = Streams::new(input, &mut output, drop);
    let mut ticks = None;
    while ticks.is_none() && machine.ticks() < most_ticks {
        match machine.step_observed(&mut host, &mut Unobserved) {
            Ok(Status::Running) => {}
            Ok(Status::Halted) => ticks = Some(machine.ticks()),
            Err(_) => break,
        }
    }
    (output, ticks)
}

/// How many warnings and notes there are.
fn check(sheet: &Sheet<'_>) -> (usize, usize) {
    let analysis = Analysis::of(sheet, Style::Default);
    let warnings = lint::check(sheet, &analysis);
    (warnings.len(), lint::blind_spots(sheet, &analysis, &warnings).len())
}

/// A score for each [`Kind`].
fn score(path: &Path) -> [Score; 3] {
    let source = fs::read_to_string(path).unwrap();
    let input = fs::read(path.with_extension("in")).unwrap_or_default();
    let sheet = syntax::parse(&source).unwrap();
    assert_eq!(check(&sheet), (0, 0), "{} is right", path.display());
    let (expected, ticks) = run(&sheet, &input, 1_000_000);
    let most_ticks = 2 * ticks.expect("the program halts") + 10;

    let mut scores = [Score::default(); 3];
    for slip in slips(&sheet) {
        let mut mistyped = source.clone();
        mistyped.replace_range(slip.span.clone(), &slip.replacement);
        let sheet = syntax::parse(&mistyped).unwrap();
        let (output, ticks) = run(&sheet, &input, most_ticks);
        if output == expected && ticks.is_some() {
            continue;
        }
        let score = &mut scores[slip.kind as usize];
        score.harmful += 1;
        match check(&sheet) {
            (1.., _) => score.warned += 1,
            (0, 1..) => score.noted += 1,
            (0, 0) => {}
        }
    }
    scores
}

#[test]
fn right_programs_pass_and_half_of_their_slips_do_not() {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/slips");
    let folder = env::var_os("SPRD_SLIPS").map_or(own, PathBuf::from);
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "sprd"));
    paths.sort();
    assert!(!paths.is_empty());

    let mut failures = Vec::new();
    for path in paths {
        let name = path.file_stem().unwrap().to_string_lossy();
        let scores = score(&path);
        print!("{name:10}");
        for (kind, score) in [Kind::LostRead, Kind::Swapped, Kind::OneOff].iter().zip(scores) {
            print!("  {kind:?} {:3} +{:2} notes of {:3}", score.warned, score.noted, score.harmful);
        }
        let harmful: usize = scores.iter().map(|score| score.harmful).sum();
        let warned: usize = scores.iter().map(|score| score.warned).sum();
        println!("  warned of {warned} of {harmful}");
        if 2 * warned < harmful {
            failures.push(name.into_owned());
        }
    }
    assert!(failures.is_empty(), "fewer than half are caught in {failures:?}");
}
