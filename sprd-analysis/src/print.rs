//! The analysis as text, for `--emit ir`.

use std::fmt::{self, Display, Formatter};

use sprd_runtime::syntax::Quoted;
use sprd_runtime::value::Kind;

use crate::facts::Facts;
use crate::ir::{Body, Instruction, Slot, Source};
use crate::range::Range;
use crate::types::{Absence, Type};
use crate::{Analysis, Role};

/// Each slot with its role, its types and its code, and then the lanes.
pub struct Listing<'a> {
    pub analysis: &'a Analysis,
    pub steady_state: &'a Facts,
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for slot in 0..self.analysis.len() {
            self.slot(f, slot)?;
        }
        for (number, lane) in self.analysis.lanes().iter().enumerate() {
            let found = self.steady_state.found_on(Some(lane.line));
            writeln!(f, "lane{number}: {}, {}", lane.line, Detailed(&found))?;
        }
        Ok(())
    }
}

impl Listing<'_> {
    fn slot(&self, f: &mut Formatter<'_>, slot: Slot) -> fmt::Result {
        let analysis = self.analysis;
        let role = match analysis.role(slot) {
            Role::Fixed => "fixed".to_owned(),
            Role::Register => "register".to_owned(),
            Role::Element { lane, index } => format!("lane{lane}[{index}]"),
            Role::InArea => "in the area".to_owned(),
            Role::Open(_) => "open".to_owned(),
            Role::Origin => "origin".to_owned(),
        };
        write!(f, "{} {role}", analysis.slots().describe(slot))?;
        if !analysis.is_setter(slot) {
            let steady = Detailed(self.steady_state.value(slot)).to_string();
            let whole_run = Detailed(analysis.value(slot)).to_string();
            write!(f, ": {steady}")?;
            if whole_run != steady {
                write!(f, "; in the whole run {whole_run}")?;
            }
        }
        writeln!(f)?;
        match analysis.source(slot) {
            Source::Empty => Ok(()),
            Source::Literal(value) => writeln!(f, "    {}", Quoted(value)),
            Source::Code(body) => self.code(f, body),
        }
    }

    fn code(&self, f: &mut Formatter<'_>, body: &Body) -> fmt::Result {
        write!(f, "    {}:", body.marker.letter())?;
        for (position, instruction) in body.instructions.iter().enumerate() {
            f.write_str(if position == body.target_len && position > 0 { " <= " } else { " " })?;
            match instruction {
                Instruction::Constant(value) => write!(f, "{}", Quoted(value))?,
                Instruction::Place(slot) => write!(f, "place{}", self.analysis.coord(*slot))?,
                Instruction::Read(slot) => {
                    write!(f, "read{}", self.analysis.slots().describe(*slot))?
                }
                Instruction::ReadAt => f.write_str("read")?,
                Instruction::Apply(operator) => f.write_str(operator.symbol())?,
                Instruction::Then => f.write_str("then")?,
                Instruction::Else => f.write_str("else")?,
                Instruction::End => f.write_str("end")?,
            }
        }
        writeln!(f)
    }
}

/// A type with its ranges.
struct Detailed<'a>(&'a Type);

impl Display for Detailed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Detailed(ty) = self;
        let mut alternatives = Vec::new();
        alternatives.extend(ty.number.map(range));
        alternatives.extend(ty.components().map(|[x, y]| format!("({}, {})", range(x), range(y))));
        alternatives.extend(ty.may_be(Kind::Text).then(|| "string".to_owned()));
        match ty.absence {
            Absence::Never if alternatives.is_empty() => return f.write_str("nothing"),
            Absence::Never => {}
            Absence::Rare => alternatives.push("rarely None".to_owned()),
            Absence::Often => alternatives.push("None".to_owned()),
        }
        f.write_str(&alternatives.join(" or "))
    }
}

fn range(range: Range) -> String {
    let noun = if range.is_whole { "whole" } else { "number" };
    let bound = |bound: f64| {
        if bound.is_finite() { Quoted(&bound.into()).to_string() } else { String::new() }
    };
    match range.constant() {
        Some(constant) => Quoted(&constant.into()).to_string(),
        None if range.low.is_infinite() && range.high.is_infinite() => noun.to_owned(),
        None => format!("{noun} {}..{}", bound(range.low), bound(range.high)),
    }
}
