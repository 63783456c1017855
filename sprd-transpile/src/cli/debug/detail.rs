//! All that the debugger can say about one cell.

use sprd_runtime::cell::{Cell, Code, Marker, Token};
use sprd_runtime::coord::{Coord, FastSet};
use sprd_runtime::machine::Machine;
use sprd_runtime::operator::Operator;
use sprd_runtime::syntax::CellParser;
use sprd_runtime::value::Value;
use sprd_tools::infix::{self, Names};

use super::probe::{Probe, Sight, as_cell};
use super::session::Session;
use crate::trace::record::{Happening, Recorder};
use crate::trace::{report, show};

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
}

impl Detail {
    pub fn of(session: &mut Session<'_>, coord: Coord) -> Detail {
        let mut detail = Detail::default();
        let was = session.changes().find(|change| change.0 == coord);
        let was = was.map(|(_, old)| ("was", show::content(old.as_ref())));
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
        detail.facts.extend(was);
        detail
    }

    fn formula(&mut self, machine: &mut Machine, names: &Names, code: &Code, here: Coord) {
        let mut probe = Probe::new(machine);
        let infix = infix::formula(code, here, names, LONGEST_TEXT);
        let outcome = if code.marker().is_setter() {
            let target = probe.expression(code.target(), here);
            let stored = probe.expression(code.value(), here);
            let write = next_write(probe.machine(), code.marker(), &target, &stored);
            ("next", write)
        } else {
            ("value", describe(&probe.cell(here)))
        };
        let postfix = show::postfix(&Cell::Code(code.clone()), LONGEST_TEXT);
        self.facts.extend([("postfix", postfix), ("infix", infix), outcome]);
        let reads = self.list_reads(&mut probe, code);
        self.facts.extend(nones(machine, code, here).into_iter().map(|none| ("none", none)));
        self.facts.extend((!reads.is_empty()).then(|| ("reads", reads.join("\n"))));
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
        for (coord, remark) in reads.filter(|read| seen.insert(read.0)).take(MOST_READS) {
            self.reads.push(coord);
            let value = match probe.cell(coord) {
                _ if probe.machine().cell(coord).is_none() => "empty".to_owned(),
                Sight::Value(value) => show::value(&value),
                Sight::Unknown => "?".to_owned(),
                Sight::Failed(_) => "error".to_owned(),
            };
            let name = show::name(probe.machine(), coord);
            lines.push(format!("{} {name} = {value}{remark}", self.reads.len()));
        }
        lines
    }
}

fn describe(sight: &Sight) -> String {
    match sight {
        Sight::Value(value) => show::value_within(value, LONGEST_TEXT),
        Sight::Unknown => "? (it depends on input)".to_owned(),
        Sight::Failed(error) => format!("error: {error}"),
    }
}

fn next_write(machine: &Machine, marker: Marker, target: &Sight, stored: &Sight) -> String {
    let nothing = |why: &str| format!("writes nothing: {why}");
    let coord = match target {
        Sight::Failed(_) => return describe(target),
        Sight::Unknown => return "its target depends on input".to_owned(),
        Sight::Value(Value::None) => return nothing("its target is None"),
        Sight::Value(target) => match target.as_coord() {
            Some(coord) => coord,
            None => return nothing(&format!("{} is not a coordinate", show::value(target))),
        },
    };
    let what = match (marker, stored) {
        (_, Sight::Failed(_)) => return describe(stored),
        (_, Sight::Unknown) => "what the input decides".to_owned(),
        (Marker::Formula, Sight::Value(Value::None)) => return nothing("its value is None"),
        (Marker::Formula, Sight::Value(Value::Text(text))) => {
            match text.with_str(|text| CellParser::default().parse(text)) {
                Ok(cell) => show::content(Some(&cell)),
                Err(error) => return nothing(&format!("{}: {error}", describe(stored))),
            }
        }
        (Marker::Formula, _) => return nothing(&format!("{} is no string", describe(stored))),
        (_, Sight::Value(value)) => show::value(value),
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
    for tokens in [code.target(), code.value()].into_iter().filter(|tokens| !tokens.is_empty()) {
        if let Sight::Value(_) = Probe::new(machine).expression(tokens, here) {
            let mut record = Recorder::new(&watched);
            machine.forget_peeks();
            if machine.peek_as(as_cell(tokens), here, &mut record).is_ok() {
                record
                    .events
                    .retain(|event| event.watched && !matches!(event.kind, Happening::Value(_)));
                record.events.truncate(MOST_NONES);
                found.extend(report::nones(machine, &record));
            }
        }
    }
    found
}
