//! What a name stands for, and reading and assigning through it.

use super::area::{Area, MAX_COORDINATE, Position};
use super::machine::Machine;
use super::meter;
use super::operators::{Term, add_or_join};
use super::stop::{Result, Stop};
use super::value::{Group, Operand, Origin, Value, View};
use crate::report::{Report, Span, counted};

/// A part of the sheet that can be read and assigned to.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// `[r:c]`
    Cell(Position),
    /// A range, even of one cell.
    Range(Area),
}

impl Target {
    /// `[row:column]`
    #[inline]
    pub fn cell(row: u32, column: u32) -> Target {
        Target::Cell(Position { row, column })
    }

    /// A range, where a missing end is the same as its start.
    #[inline]
    pub fn range(rows: (u32, Option<u32>), columns: (u32, Option<u32>)) -> Target {
        let ends = |(first, last): (u32, Option<u32>)| (first, last.unwrap_or(first));
        Target::Range(Area::new(ends(rows), ends(columns)))
    }

    /// The cell that a call such as `field(c, "qty")` has given, as the target of an assignment.
    pub fn of_result(result: Operand, at: Span) -> Result<Target> {
        result.cell().map(Target::Cell).ok_or_else(|| {
            Stop::new(format!("only a cell can be assigned to, and this is {}", result.describe()))
                .at(at)
        })
    }

    /// The cell's value, or the range as a group.
    #[inline]
    pub fn read(self, machine: &Machine) -> Operand {
        match self {
            Target::Cell(position) => {
                Operand { value: machine.sheet.get(position), origin: Origin::Cell(position) }
            }
            Target::Range(area) => Operand::of_range(area),
        }
    }

    /// Writes a value or a group to the sheet.
    #[inline]
    pub fn assign(self, value: impl Into<Value>, machine: &mut Machine, at: Span) -> Result<()> {
        match (self, value.into()) {
            (target, Value::Group(group)) => target.copy(&group, machine),
            (Target::Cell(position), value) => machine.sheet.set(position, value),
            (Target::Range(area), value) => fill(area, &value, machine),
        }
        .map_err(|stop| stop.at(at))
    }

    fn copy(self, group: &Group, machine: &mut Machine) -> Result<()> {
        let area = match self {
            Target::Range(area) if area.len() == group.len() => area,
            Target::Range(area) => {
                let (members, cells) =
                    (counted(group.len(), "member"), counted(area.len(), "cell"));
                return Err(Stop::new(format!("cannot copy {members} into a range of {cells}")));
            }
            Target::Cell(_) if group.len() == 0 => return Ok(()),
            Target::Cell(first) => column_from(first, group.len())?,
        };
        let mut cells = Vec::new();
        let mut charge = meter::Charge::default();
        machine.sheet.for_each_member(group, |entry| {
            charge.push(&mut cells, (area.position(entry.index), entry.value))
        })?;
        machine.sheet.replace(area, cells)
    }
}

fn fill(area: Area, value: &Value, machine: &mut Machine) -> Result<()> {
    if value.is_empty() {
        return machine.sheet.replace(area, []);
    }
    meter::allow_cells(area.len())?;
    (0..area.len()).try_for_each(|index| machine.sheet.set(area.position(index), value.clone()))
}

fn column_from(first: Position, len: u64) -> Result<Area> {
    match u32::try_from((len - 1).saturating_add(first.row.into())) {
        Ok(row) if row <= MAX_COORDINATE => Ok(Area { first, last: Position { row, ..first } }),
        _ => Err(Stop::new(format!("{len} members do not fit between {first} and the last row"))),
    }
}

/// The state of a name.
#[derive(Clone, Debug)]
pub enum Variable {
    /// It holds a value of its own.
    Plain(Value),
    /// It stands for a part of the sheet.
    Alias(Target),
}

impl Variable {
    /// A variable that has not been assigned.
    pub const EMPTY: Variable = Variable::Plain(Value::Empty);

    /// A plain variable.
    #[inline]
    pub fn holding(value: impl Into<Value>) -> Variable {
        Variable::Plain(value.into())
    }

    /// A plain variable that holds a group of these members.
    pub fn group(members: &[Operand], at: Span) -> Result<Variable> {
        let mut group = Variable::EMPTY;
        group.add_cells(members, at).map(|_| group)
    }

    /// The value, or what the alias stands for.
    #[inline]
    pub fn read(&self, machine: &Machine) -> Operand {
        match self {
            Variable::Plain(value) => value.clone().into(),
            Variable::Alias(target) => target.read(machine),
        }
    }

    /// Replaces the value, or writes through the alias.
    #[inline]
    pub fn assign(
        &mut self,
        value: impl Into<Value>,
        machine: &mut Machine,
        at: Span,
    ) -> Result<()> {
        match self {
            Variable::Plain(held) => *held = value.into(),
            Variable::Alias(target) => target.assign(value, machine, at)?,
        }
        Ok(())
    }

    /// The value that `+=` is about to assign, given what was read from this variable.
    ///
    /// The variable lets go of its value first, so that a string with no other owner grows in place.
    #[inline]
    pub fn add_or_join(&mut self, read: Operand, more: impl Term, at: Span) -> Result<Value> {
        if let Variable::Plain(held @ Value::Text(_)) = self {
            *held = Value::Empty;
        }
        add_or_join(read, more, at)
    }

    /// The value of `s + a + b`, which is about to be assigned to this variable, s.
    #[inline]
    pub fn finish_appending(
        &mut self,
        Appending { head, tail }: Appending,
        at: Span,
    ) -> Result<Value> {
        if tail.is_empty() { Ok(head.value) } else { self.add_or_join(head, tail, at) }
    }

    /// `addcell`
    pub fn add_cells(&mut self, members: &[Operand], at: Span) -> Result<Value> {
        let mut group = match std::mem::replace(self, Variable::EMPTY) {
            Variable::Plain(Value::Empty) => Group::default(),
            Variable::Plain(value) => Group::of(&value.into()),
            Variable::Alias(Target::Range(area)) => Group::of_ranges([area]),
            Variable::Alias(Target::Cell(cell)) => Group::of_ranges([Area::of_cell(cell)]),
        };
        members.iter().try_for_each(|member| group.append(member)).map_err(|stop| stop.at(at))?;
        *self = Variable::Plain(Value::Group(group));
        Ok(Value::Empty)
    }

    /// The cell that a loop over `[p:q]` has reached.
    #[inline]
    pub fn position(&self, at: Span) -> Result<Position> {
        match self {
            Variable::Alias(Target::Cell(position)) => Ok(*position),
            _ => Err(Report::new("this group has a plain value, which has no row or column")
                .help("walk it with a name: `for (v = g)`")
                .at(at)
                .into()),
        }
    }
}

/// The `s + a + b` of `s = s + a + b`, under way. If s is a string, it is joined last, when it can grow in place.
#[derive(Debug)]
pub struct Appending {
    head: Operand,
    tail: Value,
}

impl Appending {
    /// Starts with what was read from the variable.
    #[inline]
    pub fn to(head: Operand) -> Appending {
        Appending { head, tail: Value::Empty }
    }

    /// The next `+`.
    #[inline]
    pub fn and(self, more: impl Term, at: Span) -> Result<Appending> {
        let Appending { head, tail } = self;
        let more: Operand = more.into();
        if matches!(head.value, Value::Text(_)) && matches!(more.value.view(), View::Text(_)) {
            return Ok(Appending { head, tail: add_or_join(tail, more, at)? });
        }
        let head = if tail.is_empty() { head } else { add_or_join(head, tail, at)?.into() };
        Ok(Appending::to(add_or_join(head, more, at)?.into()))
    }
}
