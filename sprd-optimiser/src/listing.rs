//! A version of the tick as text, for `--emit ir`.

use std::fmt::{self, Display, Formatter};

use sprd_analysis::Analysis;
use sprd_runtime::compiled::Assumption;
use sprd_runtime::syntax::Quoted;
use sprd_runtime::value::Value;

use crate::Version;
use crate::index::VariableId;
use crate::ir::{Access, Action, Arm, Block, Expression, ExpressionKind, Fetch, FetchMode, Op};
use crate::location::{Field, Location};
use crate::plan::Plan;

pub struct Listing<'a> {
    pub analysis: &'a Analysis,
    pub plan: &'a Plan,
    pub version: &'a Version,
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.storage(f)?;
        for (id, loops) in self.version.loops.entries() {
            let sweep = &self.plan.sweeps[id];
            let parameters = list(loops.parameters.iter().map(|parameter| format!("v{parameter}")));
            writeln!(f, "sweep{id}({parameters}): {} cells", sweep.cells.len())?;
            for (number, (kernel, body)) in sweep.kernels.iter().zip(&loops.kernels).enumerate() {
                let cursors = kernel.cursors.entries().map(|(id, cursor)| {
                    format!("cursor{id} in {} by {}", self.location(cursor.array), cursor.stride)
                });
                writeln!(f, "    kernel{number}({}):", list(cursors))?;
                f.write_str(&self.block(body, 2))?;
            }
        }
        write!(f, "tick:\n{}", self.block(&self.version.tick.body, 1))
    }
}

impl Listing<'_> {
    fn storage(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Version { assumptions, representations, encodings, .. } = self.version;
        for (&location, representation) in representations {
            let assumption = match location {
                Location::Cell(slot) => assumptions.slots[&slot],
                _ => Assumption::Register,
            };
            let name = self.location(location);
            match assumption {
                Assumption::Register | Assumption::Part => {
                    writeln!(f, "{name}: {representation:#}")?
                }
                Assumption::RegisterOrEmpty => writeln!(f, "{name}: {representation:#}, or empty")?,
                Assumption::RegisterOrFormula => {
                    writeln!(f, "{name}: {representation:#}, or its formula")?
                }
                Assumption::Replaceable => writeln!(f, "{name}: may be replaced")?,
                Assumption::Nothing | Assumption::Original | Assumption::Switched => {}
            }
        }
        for (&location, encoding) in encodings {
            writeln!(f, "{} stands for {encoding:?}", self.location(location))?;
        }
        if let Some(holds) = assumptions.area {
            writeln!(f, "area: {}", lower_case(&holds))?;
        }
        for (lane, holds) in &assumptions.lanes {
            writeln!(f, "lane{lane}: {}", lower_case(holds))?;
        }
        Ok(())
    }

    fn block(&self, block: &Block, depth: usize) -> String {
        let indent = "    ".repeat(depth);
        let mut text = String::new();
        let mut cell = None;
        for statement in block {
            if let Some(slot) = statement.cell.filter(|_| statement.cell != cell) {
                text += &format!("{indent}// {}\n", self.analysis.coord(slot));
            }
            cell = statement.cell;
            text += &format!("{indent}{}\n", self.action(&statement.action, depth));
        }
        text
    }

    fn braces(&self, inside: &str, depth: usize) -> String {
        format!("{{\n{inside}{}}}", "    ".repeat(depth))
    }

    fn action(&self, action: &Action, depth: usize) -> String {
        let all = list(action.operands().into_iter().map(|it| self.expression(it, depth)));
        let noting =
            |flag: &Option<VariableId>| flag.map_or(String::new(), |it| format!(" -> v{it}"));
        match action {
            Action::Let(variable, _) => format!("let v{variable} = {all}"),
            Action::If { then, otherwise, .. } => {
                let branch = |block: &Block| self.braces(&self.block(block, depth + 1), depth);
                match otherwise.is_empty() {
                    true => format!("if {all} {}", branch(then)),
                    false => format!("if {all} {} else {}", branch(then), branch(otherwise)),
                }
            }
            Action::Guard { reason, .. } => format!("guard {all} else {}", lower_case(reason)),
            Action::DeferredGuard(_) => format!("deferred_guard {all}"),
            Action::Fetch(fetch) => self.fetch(fetch, &all),
            Action::Run { sweep, has_run, .. } => {
                format!("run sweep{sweep}({all}){}", noting(has_run))
            }
            Action::Queue { writer: None, .. } => format!("queue_value {all}"),
            Action::Queue { .. } => format!("queue_code {all}"),
            Action::Print(_) => format!("print {all}"),
            Action::Store { access, index, value } => {
                let place = self.access(*access, index.as_slice(), depth);
                format!("store {place} = {}", self.expression(value, depth))
            }
            Action::Fill(slot) => format!("fill {}", self.analysis.coord(*slot)),
            Action::StoreInGrid { location, changed, .. } => {
                format!("store_in {}: {all}{}", self.location(*location), noting(changed))
            }
            Action::ApplyQueue { changed } => format!("apply_queue{}", noting(changed)),
            Action::AdvancePool { pool, changed } => {
                format!("advance pool{pool}{}", noting(changed))
            }
            Action::Finish { changed: Some(_), .. } => format!("finish, and halt unless {all}"),
            _ => lower_case(action),
        }
    }

    fn fetch(&self, fetch: &Fetch, operands: &str) -> String {
        let keyword = if fetch.declares { "let " } else { "" };
        let mode = if fetch.mode == FetchMode::Ahead { " ahead" } else { "" };
        let call = self.call(&fetch.op, operands);
        format!("{keyword}v{} = fetch{mode} {call}", fetch.variable)
    }

    fn expression(&self, expression: &Expression, depth: usize) -> String {
        match &expression.kind {
            ExpressionKind::Variable(variable) => format!("v{variable}"),
            ExpressionKind::Letter(letter) => format!("{letter:?}"),
            ExpressionKind::Key(text) => format!("key({text:?})"),
            ExpressionKind::Unused => "unused".to_owned(),
            ExpressionKind::Choice(choice) => format!(
                "if {} {} else {}",
                self.expression(&choice.condition, depth),
                self.arm(&choice.then, depth),
                self.arm(&choice.otherwise, depth)
            ),
            ExpressionKind::Apply(Op::Load(access), address) => {
                self.access(*access, address, depth)
            }
            ExpressionKind::Apply(op, operands) => {
                self.call(op, &list(operands.iter().map(|it| self.expression(it, depth))))
            }
        }
    }

    fn arm(&self, arm: &Arm, depth: usize) -> String {
        if arm.lets.is_empty() {
            return format!("{{ {} }}", self.expression(&arm.value, depth));
        }
        let lets = self.block(&arm.lets, depth + 1);
        let value = self.expression(&arm.value, depth + 1);
        self.braces(&format!("{lets}{}{value}\n", "    ".repeat(depth + 1)), depth)
    }

    fn call(&self, op: &Op, operands: &str) -> String {
        let detail = match op {
            Op::Bool(truth) => return truth.to_string(),
            Op::Whole(whole) => return whole.to_string(),
            Op::Real(bits) => return format!("{:?}", f64::from_bits(*bits)),
            Op::Literal(text) => return Quoted(&Value::Text((**text).into())).to_string(),
            Op::Index(cursor) => return format!("cursor{cursor}"),
            Op::IsFilled(slot)
            | Op::IsOriginal(slot)
            | Op::Parses(slot)
            | Op::Input(slot)
            | Op::Read(slot) => self.analysis.coord(*slot).to_string(),
            Op::Apply(operator) | Op::Build(operator) => operator.symbol().to_owned(),
            Op::Find(location, element) => {
                format!("{} in {}", lower_case(element), self.location(*location))
            }
            Op::Word(words) => format!("{words:?}"),
            Op::Match(table) => format!("{:?} or {}", table.entries, table.default),
            Op::Is(kind) => kind.to_string(),
            Op::Component(axis) | Op::UnboxNumber(Field::Component(axis)) => axis.to_string(),
            _ => op.loaded_location().map_or(String::new(), |location| self.location(location)),
        };
        let arguments = [&detail[..], operands].into_iter().filter(|part| !part.is_empty());
        format!("{}({})", lower_case(op), list(arguments.map(String::from)))
    }

    fn access(&self, access: Access, address: &[Expression], depth: usize) -> String {
        let mut text = self.location(access.location);
        text.extend(address.iter().map(|index| format!("[{}]", self.expression(index, depth))));
        text + match access.field {
            Field::Present => ".present",
            Field::All => "",
            Field::Component(0) => ".x",
            Field::Component(_) => ".y",
        }
    }

    fn location(&self, location: Location) -> String {
        match location {
            Location::Cell(slot) => self.analysis.slots().describe(slot),
            Location::Pool(pool) => format!("pool{pool}"),
            Location::NextPool(pool) => format!("next_pool{pool}"),
            Location::Carried(cursor) => format!("carried{cursor}"),
            Location::Lane(lane) => format!("lane{lane}"),
            Location::Grid | Location::Queue | Location::Output => lower_case(&location),
        }
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

/// The name of an enum's variant, in snake case.
fn lower_case(variant: &impl fmt::Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars().take_while(char::is_ascii_alphabetic) {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}
