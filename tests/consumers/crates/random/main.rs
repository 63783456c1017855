//! Drives compiled sheets and their interpreted twins alike, at random. Every answer must be the same.

use fastrand::Rng;
use sprd::{Instance, Limits, Program, Value};

/// Each sheet's seed, its source and its compiled program. The test writes them.
static SHEETS: &[(u64, &str, Program)] =
    &include!(concat!(env!("CARGO_MANIFEST_DIR"), "/sheets.rs"));

const SCRIPTS: u64 = 12;
const ACTIONS: usize = 250;

enum Action {
    Get((i64, i64)),
    GetAll,
    Set((i64, i64), Value),
    SetLine(String),
    Clear((i64, i64)),
    Step,
    RunTo(u64),
    LimitStrings(usize),
    Copy,
}

fn main() {
    let mut compiled_cells = 0;
    let mut delegated_cells = 0;
    let mut fused_ticks = 0;
    for (seed, source, compiled) in SHEETS {
        let interpreted = Program::parse(source).unwrap();
        let cells: Vec<sprd::Cell> = interpreted.instance().unwrap().cells().collect();
        for script in 0..SCRIPTS {
            let mut rng = Rng::with_seed(seed * SCRIPTS + script);
            let mut sheets = [compiled, &interpreted].map(|program| program.instance().unwrap());
            for number in 0..ACTIONS {
                // The first scripts keep to what the compiled code expects, so that it gets to run.
                let action = action(&mut rng, &cells, 3 * script * script);
                let [got, expected] = sheets.each_mut().map(|sheet| perform(sheet, &action));
                assert_eq!(got, expected, "seed {seed}, script {script}, action {number}");
            }
            let evaluations = sprd::__private::evaluations(&sheets[0]);
            compiled_cells += evaluations.compiled;
            delegated_cells += evaluations.delegated;
            fused_ticks += sprd::__private::fused_ticks(&sheets[0]);
        }
    }
    println!("{compiled_cells} {delegated_cells} {fused_ticks}");
}

/// Of a thousand actions, about `wildness` are unusual.
fn action(rng: &mut Rng, cells: &[sprd::Cell], wildness: u64) -> Action {
    let cell = &cells[rng.usize(..cells.len())];
    let anywhere = (rng.i64(-4..10), rng.i64(-1..14));
    let input = (rng.i64(-3..0), rng.i64(1..13));
    let number = Value::from(f64::from(rng.i32(-6..24)) / 2.0);
    if rng.u64(..1000) >= wildness {
        return match rng.u32(..20) {
            0..7 => Action::Set(input, number),
            7..16 => Action::Get(cell.coordinate()),
            16 => Action::GetAll,
            _ => Action::Step,
        };
    }
    let at = [cell.coordinate(), anywhere, input][rng.usize(..3)];
    let (x, y) = at;
    let odd = [
        Value::None,
        "text".into(),
        "7".into(),
        (1, 2).into(),
        f64::NAN.into(),
        f64::INFINITY.into(),
        1e308.into(),
    ];
    match rng.u32(..12) {
        0..3 => Action::Set(at, number),
        3..5 => Action::Set(at, odd[rng.usize(..odd.len())].clone()),
        5 => Action::Clear(at),
        6 => Action::SetLine(format!("V({x},{y}): {anywhere:?} $ 0 C 1 +")),
        7..9 => Action::SetLine(cell.to_string()),
        9 => Action::RunTo(rng.u64(1..6)),
        10 => Action::LimitStrings(rng.usize(4..40)),
        _ => Action::Copy,
    }
}

/// All that the host can see of an action.
fn perform(sheet: &mut Instance, action: &Action) -> String {
    let answer = match action {
        Action::Get(at) => format!("{:?}", sheet.get(*at)),
        Action::GetAll => {
            let values: Vec<_> = sheet.get_rectangle((-4, -1), 14, 15).flatten().collect();
            format!("{values:?} {}", sheet.snapshot())
        }
        Action::Set(at, value) => format!("{:?}", sheet.set(*at, value.clone())),
        Action::SetLine(line) => format!("{:?}", sheet.set_line(line)),
        Action::Clear(at) => format!("{:?}", sheet.clear(*at)),
        Action::Step => format!("{:?}", sheet.step()),
        Action::RunTo(ticks) => {
            sheet.set_limits(Limits::new().max_ticks(sheet.ticks() + ticks));
            let outcome = sheet.run();
            sheet.set_limits(Limits::new());
            format!("{outcome:?}")
        }
        Action::LimitStrings(bytes) => {
            format!("{:?}", sheet.set_limits(Limits::new().max_string(*bytes)))
        }
        Action::Copy => {
            *sheet = sheet.clone();
            String::new()
        }
    };
    format!("{answer} {} {:?} {:?}", sheet.ticks(), sheet.take_output(), sheet.take_warnings())
}
