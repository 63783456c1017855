//! The function of a block: straight-line arithmetic on doubles, in a loop if the block has several rows.
//!
//! NaN stands for any value that is not a number, or that the code cannot work out. Every operation passes it on, so one
//! guard at the end of each cell is enough. There the function stops, and gives the row for the runtime to evaluate.
//!
//! The body is text until it is known to be needed, because most cells of a large sheet repeat another's.

use sprd_analysis::Analysis;
use sprd_analysis::ir::{Instruction, Slot};
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

use super::blocks::{Block, Operand};
use super::schedule::Schedule;

/// Instructions in one function, and what a function counts as for being one.
const MAX_INSTRUCTIONS: usize = 1_000;
const OVERHEAD: usize = 4;
const UNKNOWN: &str = "f64::NAN";

pub(super) struct Function {
    pub body: String,
    pub instructions: usize,
    /// The numbers that differ within a family, each for every row. They follow the block's other operands.
    pub constants: Vec<Vec<f64>>,
}

/// There is none if the block is too long, or has a cell whose value could never be worked out.
pub(super) fn of(analysis: &Analysis, schedule: &Schedule, block: &Block) -> Option<Function> {
    let mut writer = Writer {
        analysis,
        schedule,
        block,
        before_loop: String::new(),
        row: String::new(),
        after_row: String::new(),
        next_operand: 0,
        instructions: OVERHEAD,
        constants: Vec::new(),
    };
    for column in 0..block.width {
        writer.cell(column)?;
    }
    let Writer { before_loop, row, after_row, instructions, constants, .. } = writer;
    let operands = block.operands.len() + constants.len();
    let row = match block.rows {
        1 => format!("let row = 0; {row}"),
        _ => format!("for row in rows.start..rows.end {{ {row} {after_row} }}"),
    };
    let body = format!(
        "let (start, operands) = block.parts::<{operands}>(); {before_loop} {row} rows.end"
    );
    Some(Function { body, instructions, constants })
}

/// What is on the stack.
enum Term {
    /// A variable or a literal.
    Number(String),
    /// A constant of another kind.
    Other,
    Unknown,
}

impl Term {
    fn code(&self) -> &str {
        if let Term::Number(code) = self { code } else { UNKNOWN }
    }
}

struct Writer<'a> {
    analysis: &'a Analysis,
    schedule: &'a Schedule,
    block: &'a Block,
    before_loop: String,
    row: String,
    after_row: String,
    next_operand: usize,
    instructions: usize,
    constants: Vec<Vec<f64>>,
}

impl Writer<'_> {
    fn cell(&mut self, column: usize) -> Option<()> {
        let slot = self.slot(column, 0);
        let family = self.schedule.family(slot)?;
        let instructions = &self.analysis.body(slot)?.instructions;
        if self.instructions + instructions.len() > MAX_INSTRUCTIONS {
            return None;
        }
        let mut stack = Vec::new();
        let mut lookups = 0;
        for (at, instruction) in instructions.iter().enumerate() {
            self.instructions += 1;
            let term = match instruction {
                Instruction::Constant(Value::Number(number)) => {
                    if self.schedule.varies(family, at) {
                        self.varying_number(column, at)
                    } else {
                        Term::Number(literal(*number))
                    }
                }
                Instruction::Constant(_) | Instruction::Place(_) => Term::Other,
                Instruction::Read(_) => self.read(),
                Instruction::ReadAt => {
                    lookups += 1;
                    stack.pop();
                    Term::Unknown
                }
                Instruction::Apply(operator) => {
                    let operands = stack.split_off(stack.len() - operator.arity());
                    self.bind(apply(*operator, &operands))
                }
                // Nothing here has an effect, so both branches can be evaluated.
                Instruction::Then | Instruction::Else => continue,
                Instruction::End => {
                    let operands = stack.split_off(stack.len() - 3);
                    self.bind(choose(&operands))
                }
            };
            stack.push(term);
        }
        self.next_operand += lookups;

        let Some(Term::Number(value)) = stack.pop() else { return None };
        let width = self.block.width;
        self.row += &format!(
            "let cell_{column} = {value};
            if cell_{column}.is_nan() {{ return row; }}
            numbers[start + row * {width} + {column}] = cell_{column};"
        );
        Some(())
    }

    fn slot(&self, column: usize, row: usize) -> Slot {
        self.schedule.slot(self.block.start + row * self.block.width + column)
    }

    fn bind(&mut self, expression: Option<String>) -> Term {
        let Some(expression) = expression else { return Term::Unknown };
        let variable = format!("t{}", self.instructions);
        self.row += &format!("let {variable} = {expression};");
        Term::Number(variable)
    }

    /// A read stays in a register if it is the same in every row, or is of a cell in this row or the one before.
    fn read(&mut self) -> Term {
        let Block { start, width, .. } = *self.block;
        let number = self.next_operand;
        self.next_operand += 1;
        let Operand { first, stride } = self.block.operands[number];
        let variable = format!("read_{number}");
        let first_load = format!("{variable} = numbers[operands[{number}].at(rows.start)];");
        let keeps_pace = stride == width as isize;
        if stride == 0 && first < start {
            self.before_loop += &format!("let {first_load}");
        } else if keeps_pace && first >= start {
            return Term::Number(format!("cell_{}", first - start));
        } else if keeps_pace && first + width >= start {
            self.before_loop += &format!("let mut {first_load}");
            self.after_row += &format!("{variable} = cell_{};", first + width - start);
        } else {
            return self.load(number);
        }
        Term::Number(variable)
    }

    fn varying_number(&mut self, column: usize, at: usize) -> Term {
        let slots: Vec<Slot> = (0..self.block.rows).map(|row| self.slot(column, row)).collect();
        let numbers = self.analysis.column(&slots, at).filter_map(|constant| constant.number(0));
        self.constants.push(numbers.collect());
        self.load(self.block.operands.len() + self.constants.len() - 1)
    }

    fn load(&mut self, operand: usize) -> Term {
        self.bind(Some(format!("numbers[operands[{operand}].at(row)]")))
    }
}

fn literal(number: f64) -> String {
    match number {
        f64::INFINITY => "f64::INFINITY".to_owned(),
        f64::NEG_INFINITY => "f64::NEG_INFINITY".to_owned(),
        _ if number.is_nan() => UNKNOWN.to_owned(),
        _ => format!("({number:?}_f64)"),
    }
}

fn choose(operands: &[Term]) -> Option<String> {
    let [Term::Number(condition), then, otherwise] = operands else { return None };
    let can_be_number = matches!(then, Term::Number(_)) || matches!(otherwise, Term::Number(_));
    can_be_number.then(|| format!("choose({condition}, {}, {})", then.code(), otherwise.code()))
}

fn apply(operator: Operator, operands: &[Term]) -> Option<String> {
    Some(match operands {
        [Term::Number(n)] => match operator {
            Operator::Size => format!("{n}.abs()"),
            Operator::Sign => format!("sign({n})"),
            Operator::Not => format!("1.0 - {n}"),
            _ => return None,
        },
        [Term::Number(n), Term::Number(m)] => match operator {
            Operator::Add => format!("{n} + {m}"),
            Operator::Subtract => format!("{n} - {m}"),
            Operator::Multiply => format!("{n} * {m}"),
            Operator::Divide => format!("divide({n}, {m})"),
            Operator::Modulo => format!("modulo({n}, {m})"),
            Operator::Power => format!("power({n}, {m})"),
            Operator::Equal => format!("truth({n} == {m}, {n}, {m})"),
            Operator::Less => format!("truth({n} < {m}, {n}, {m})"),
            Operator::Greater => format!("truth({n} > {m}, {n}, {m})"),
            Operator::LessOrEqual => format!("truth({n} <= {m}, {n}, {m})"),
            Operator::GreaterOrEqual => format!("truth({n} >= {m}, {n}, {m})"),
            Operator::Convert => format!("choose({m}, {n}, {n})"),
            _ => return None,
        },
        [Term::Number(n), Term::Other] | [Term::Other, Term::Number(n)]
            if operator == Operator::Equal =>
        {
            format!("truth(false, {n}, {n})")
        }
        _ => return None,
    })
}
