//! All that the debugger can say about one cell.

use sprd_runtime::cell::{Cell, Code, Marker, Token};
use sprd_runtime::coord::{Coord, FastSet};
use sprd_runtime::machine::Machine;
use sprd_runtime::operator::Operator;
use sprd_runtime::syntax::CellParser;
use sprd_runtime::value::Value;

use super::probe::{Peek, Probe, value_cell};
use super::session::Session;
use crate::infix::{self, Names};
use crate::show;
use crate::trace::record::Recorder;
use crate::trace::report::{Outcome, Report};

/// A formula or a string is cut after about so many bytes.
const LONGEST_TEXT: usize = 8 << 10;
const MOST_READS: usize = 200;
const MOST_NONES: usize = 3;

#[derive(Default)]
pub struct Detail {
    /// Each has a heading.
    pub facts: Vec<(&'static str, String)>,
    /// The cells that it reads, in the order in which they are listed.
    pub reads: Vec<Coord>,
    /// The cell that a setter aims at.
    pub target: Option<Coord>,
}

impl Detail {
    pub fn of(session: &mut Session<'_>, coord: Coord) -> Detail {
        let mut detail = Detail::default();
        match session.machine.cell(coord) {
            None => detail.facts.push(("empty", "a read gives None".to_owned())),
            Some(Cell::Code(code)) if code.marker() == Marker::Input => {
                detail.facts.push(("input", "takes a line in each tick that reads it".to_owned()));
            }
            Some(Cell::Code(code)) => {
                detail.formula(&mut session.machine, &session.names, &code, coord)
            }
            Some(cell) => detail.facts.push(("value", show::postfix(&cell, LONGEST_TEXT))),
        }
        if let Some(change) = session.changes().find(|change| change.coord == coord) {
            detail.facts.push(("was", show::content(change.old.as_ref())));
        }
        detail
    }

    fn formula(&mut self, machine: &mut Machine, names: &Names, code: &Code, here: Coord) {
        let mut probe = Probe::new(machine);
        let infix = infix::formula(code, here, names, LONGEST_TEXT);
        let outcome = if code.marker().is_setter() {
            let target = probe.expression(code.target(), here);
            let stored = probe.expression(code.value(), here);
            if let Peek::Value(target) = &target {
                self.target = target.as_coord();
            }
            let write = next_write(probe.machine(), code.marker(), &target, &stored);
            ("next", write)
        } else {
            ("value", describe(&probe.cell(here)))
        };
        let postfix = show::postfix(&Cell::Code(code.clone()), LONGEST_TEXT);
        self.facts.extend([("postfix", postfix), ("infix", infix), outcome]);
        let reads = self.list_reads(&mut probe, code);
        for none in nones(machine, code, here) {
            self.facts.push(("none", none));
        }
        if !reads.is_empty() {
            self.facts.push(("reads", reads.join("\n")));
        }
    }

    /// The reads that the cell would make now, and then the constant ones in the branches that it would not take.
    fn list_reads(&mut self, probe: &mut Probe<'_>, code: &Code) -> Vec<String> {
        let made = probe.take_reads().into_iter().map(|coord| (coord, ""));
        let written = code.tokens().windows(2).filter_map(|pair| match pair {
            [Token::Literal(address), Token::Operator(Operator::Read)] => address.as_coord(),
            _ => None,
        });
        let mut seen = FastSet::default();
        let reads = made.chain(written.map(|coord| (coord, " (in another branch)")));
        let mut lines = Vec::new();
        for (coord, remark) in reads.filter(|&(coord, _)| seen.insert(coord)).take(MOST_READS) {
            self.reads.push(coord);
            let is_empty = probe.machine().cell(coord).is_none();
            let value = if is_empty { "empty".to_owned() } else { probe.cell(coord).brief() };
            let name = show::name(probe.machine(), coord);
            lines.push(format!("{} {name} = {value}{remark}", self.reads.len()));
        }
        lines
    }
}

fn describe(peek: &Peek) -> String {
    match peek {
        Peek::Value(value) => show::value_within(value, LONGEST_TEXT),
        Peek::Unknown => "? (it depends on input)".to_owned(),
        Peek::Failed(error) => format!("error: {error}"),
    }
}

fn next_write(machine: &Machine, marker: Marker, target: &Peek, stored: &Peek) -> String {
    let nothing = |why: &str| format!("writes nothing: {why}");
    let coord = match target {
        Peek::Failed(_) => return describe(target),
        Peek::Unknown => return "its target depends on input".to_owned(),
        Peek::Value(Value::None) => return nothing("its target is None"),
        Peek::Value(target) => match target.as_coord() {
            Some(coord) => coord,
            None => return nothing(&format!("{} is not a coordinate", show::value(target))),
        },
    };
    let what = match (marker, stored) {
        (_, Peek::Failed(_)) => return describe(stored),
        (_, Peek::Unknown) => "what the input decides".to_owned(),
        (Marker::Formula, Peek::Value(Value::None)) => return nothing("its value is None"),
        (Marker::Formula, Peek::Value(Value::Text(text))) => {
            match text.with_str(|text| CellParser::default().parse(text)) {
                Ok(cell) => show::content(Some(&cell)),
                Err(error) => return nothing(&format!("{}: {error}", describe(stored))),
            }
        }
        (Marker::Formula, _) => return nothing(&format!("{} is no string", describe(stored))),
        (_, Peek::Value(value)) => show::value(value),
    };
    match coord {
        Coord::ORIGIN => format!("prints {what}"),
        _ => format!("writes {what} to {}", show::name(machine, coord)),
    }
}

/// Where the `None`s that reach the cell arose. Input is `None` to a peek, so a cell that reads any is passed over.
fn nones(machine: &mut Machine, code: &Code, here: Coord) -> Vec<String> {
    let watched = FastSet::from_iter([here]);
    let mut found = Vec::new();
    for tokens in [code.target(), code.value()] {
        if tokens.is_empty()
            || !matches!(Probe::new(machine).expression(tokens, here), Peek::Value(_))
        {
            continue;
        }
        let mut explained = FastSet::default();
        let mut record = Recorder::new(&watched, &mut explained);
        machine.forget_peeks();
        if machine.peek_as(value_cell(tokens), here, &mut record).is_ok() {
            found.extend(Report::new(machine, &record, Outcome::Applied).nones().take(MOST_NONES));
        }
    }
    found
}
