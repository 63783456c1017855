//! Expressions, by precedence climbing.

use super::{Parsed, Parser};
use crate::syntax::names::{Role, check_arity};
use crate::syntax::token::{Keyword, Kind, Token};
use crate::syntax::{
    Arithmetic, Assignment, Bounds, Builtin, Cells, Comparison, Expr, ExprKind, Name, Operator,
    Place, Prefix, Report, Signature, Span, Step, lexer,
};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let first = self.chain(0)?;
        if self.at_assignment() { self.assignment(first) } else { Ok(first) }
    }

    /// An expression in which `=` compares.
    pub(super) fn condition(&mut self) -> Parsed<Expr> {
        self.in_condition = true;
        let condition = self.expression();
        self.in_condition = false;
        condition
    }

    fn at_assignment(&self) -> bool {
        matches!(self.peek().kind, Kind::Equals | Kind::Update(_))
    }

    fn assignment(&mut self, target: Expr) -> Parsed<Expr> {
        let start = target.span;
        let target = match target.kind {
            ExprKind::Place(place) => place,
            ExprKind::Builtin(builtin, _) if builtin.gives_cell() => Place::Call(Box::new(target)),
            _ => {
                let report = Report::new("only a name, a cell or a range can be assigned to");
                return Err(self.error(report.at(start)));
            }
        };
        if let Place::Name(name) = target {
            self.names.note(name, Role::Assigned);
        }
        let operator = self.advance();
        let update = match operator.kind {
            Kind::Update(arithmetic) => Some((arithmetic, operator.span)),
            _ => None,
        };
        let mut value = self.chain(0)?;
        if self.at_assignment() {
            value = self.nested(|parser| parser.assignment(value))?;
        }
        let span = start.to(value.span);
        let assignment = in_place(Assignment { target, update, value });
        Ok(Expr { kind: ExprKind::Assign(Box::new(assignment)), span })
    }

    /// Operands joined by operators that bind at least as tightly as `weakest`.
    fn chain(&mut self, weakest: u8) -> Parsed<Expr> {
        let first = self.prefixed()?;
        let mut steps = Vec::new();
        while let Some(operator) = self.operator().filter(|&next| strength(next) >= weakest) {
            let span = self.advance().span;
            steps.push(Step { operator, span, operand: self.chain(strength(operator) + 1)? });
        }
        let Some(last) = steps.last() else { return Ok(first) };
        let span = first.span.to(last.operand.span);
        Ok(Expr { kind: ExprKind::Chain(Box::new(first), steps), span })
    }

    fn operator(&self) -> Option<Operator> {
        match self.peek().kind {
            Kind::Arithmetic(arithmetic) => Some(Operator::Arithmetic(arithmetic)),
            Kind::Comparison(comparison) => Some(Operator::Comparison(comparison)),
            Kind::Equals if self.in_condition => Some(Operator::Comparison(Comparison::Equal)),
            Kind::And => Some(Operator::And),
            Kind::Or => Some(Operator::Or),
            _ => None,
        }
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        let prefix = match self.peek().kind {
            Kind::Arithmetic(Arithmetic::Subtract) => Prefix::Minus,
            Kind::Arithmetic(Arithmetic::Add) => Prefix::Plus,
            Kind::Not => Prefix::Not,
            _ => return self.primary(),
        };
        let start = self.advance().span;
        let operand = self.nested(Self::prefixed)?;
        let span = start.to(operand.span);
        Ok(Expr { kind: ExprKind::Prefix(prefix, Box::new(operand)), span })
    }

    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        let token = self.peek();
        let kind = match token.kind {
            Kind::Name if self.peek_second() == Kind::OpenParen => self.call()?,
            Kind::Name => ExprKind::Place(self.named_place()?),
            Kind::OpenBracket => ExprKind::Place(Place::Cells(self.cells(None)?)),
            Kind::OpenParen => {
                self.advance();
                let inner = self.nested(Self::expression)?;
                self.expect(Kind::CloseParen, "`)`")?;
                inner.kind
            }
            _ => {
                let literal = self.literal(token)?;
                self.advance();
                literal
            }
        };
        Ok(Expr { kind, span: token.span.to(self.previous().span) })
    }

    fn literal(&mut self, token: Token) -> Parsed<ExprKind> {
        let text = self.text(token);
        match token.kind {
            Kind::Keyword(Keyword::Empty) => Ok(ExprKind::Empty),
            Kind::Keyword(Keyword::True) => Ok(ExprKind::Boolean(true)),
            Kind::Keyword(Keyword::False) => Ok(ExprKind::Boolean(false)),
            Kind::Text => {
                self.texts.push(lexer::unquote(text));
                Ok(ExprKind::Text(self.texts.len() - 1))
            }
            Kind::Number => match (text.parse(), text.parse::<f64>()) {
                (Ok(integer), _) => Ok(ExprKind::Integer(integer)),
                (_, Ok(float)) if float.is_finite() => Ok(ExprKind::Float(float)),
                _ => Err(self.error(Report::new("this number is too large").at(token.span))),
            },
            _ => Err(self.expected("a value")),
        }
    }

    fn named_place(&mut self) -> Parsed<Place> {
        let token = self.advance();
        let name = self.names.variable(self.text(token), token.span);
        if !self.at(Kind::OpenBracket) || self.header_depth == Some(self.depth) {
            return Ok(Place::Name(name));
        }
        self.names.note(name, Role::Assigned);
        Ok(Place::Cells(self.cells(Some(name))?))
    }

    pub(super) fn cells(&mut self, alias: Option<Name>) -> Parsed<Box<Cells>> {
        let open = self.advance();
        self.nested(|parser| {
            let rows = parser.bounds()?;
            parser.expect(Kind::Colon, "`:` between the row and the column")?;
            let columns = parser.bounds()?;
            let close = parser.expect(Kind::CloseBracket, "`]`")?;
            Ok(Box::new(Cells { alias, rows, columns, span: open.span.to(close.span) }))
        })
    }

    fn bounds(&mut self) -> Parsed<Bounds> {
        let first = self.expression()?;
        let last = self.eat(Kind::DotDot).then(|| self.expression()).transpose()?;
        Ok(Bounds { first, last })
    }

    fn call(&mut self) -> Parsed<ExprKind> {
        let token = self.advance();
        self.advance();
        let arguments = self.nested(|parser| parser.list(Self::expression))?;
        let name = self.text(token);
        let is_own =
            |it: &&Signature| !it.is_reserved() && self.defined_functions.contains(it.name);
        let Some(signature) = Signature::find(name).filter(|it| !is_own(it)) else {
            let function = self.names.call(name, arguments.len(), token.span);
            return Ok(ExprKind::Call(function, arguments));
        };
        let Some(builtin) = signature.builtin else { return self.addcell(arguments, token.span) };
        if let Some(report) = check_arity(name, signature.arity(), arguments.len()) {
            self.error(report.at(token.span));
        } else if builtin == Builtin::Where && arguments.len().is_multiple_of(2) {
            let report = Report::new("`where` needs a key after each group of keys");
            self.error(
                report.help("as in `where(amount, kind, \"rent\", year, 2026)`").at(token.span),
            );
        }
        Ok(ExprKind::Builtin(builtin, arguments))
    }

    fn addcell(&mut self, mut arguments: Vec<Expr>, span: Span) -> Parsed<ExprKind> {
        let Some(&Expr { kind: ExprKind::Place(Place::Name(name)), .. }) = arguments.first() else {
            let report = Report::new("the first argument of `addcell` must be a variable's name");
            return Err(self.error(report.at(arguments.first().map_or(span, |first| first.span))));
        };
        self.names.note(name, Role::Assigned);
        arguments.remove(0);
        Ok(ExprKind::AddCell(name, arguments))
    }
}

fn strength(operator: Operator) -> u8 {
    match operator {
        Operator::Or => 0,
        Operator::And => 1,
        Operator::Comparison(Comparison::Equal | Comparison::NotEqual) => 2,
        Operator::Comparison(_) => 3,
        Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 4,
        Operator::Arithmetic(_) => 5,
    }
}

/// Turns `s = s + x` into `s += x`, which means the same and lets a string grow without a copy.
fn in_place(mut assignment: Assignment) -> Assignment {
    if let Assignment { target: Place::Name(target), update: None, value } = &mut assignment
        && let ExprKind::Chain(first, steps) = &mut value.kind
        && matches!(first.kind, ExprKind::Place(Place::Name(read)) if read == *target)
        && let [Step { operator: Operator::Arithmetic(Arithmetic::Add), span, .. }] = steps[..]
    {
        assignment.value = steps.remove(0).operand;
        assignment.update = Some((Arithmetic::Add, span));
    }
    assignment
}
