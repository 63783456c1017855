//! Loops, their labels, and the jumps out of them.

use super::{Parsed, Parser};
use crate::report::excerpt;
use crate::syntax::names::Role;
use crate::syntax::token::{Keyword, Kind};
use crate::syntax::{
    Binding, Block, Direction, Expr, ExprKind, Jump, JumpKind, Loop, Name, Place, Report, Route,
    Stmt,
};

impl<'s> Parser<'s> {
    pub(super) fn at_loop(&self) -> bool {
        use Keyword::{Do, For, Forc, Forr, While};
        matches!(self.peek().kind, Kind::Keyword(Do | For | Forc | Forr | While))
    }

    pub(super) fn labelled_loop(&mut self, block: &mut Block) -> Parsed<()> {
        let label = self.advance();
        self.advance();
        if !self.at_loop() {
            return Err(self.expected("a loop after the label"));
        }
        self.any_loop(Some(self.text(label)), block)
    }

    pub(super) fn any_loop(&mut self, label: Option<&'s str>, block: &mut Block) -> Parsed<()> {
        let header = match self.advance().kind {
            Kind::Keyword(Keyword::Do) => return self.do_while(label, block),
            Kind::Keyword(Keyword::While) => {
                Loop::While { condition: Some(self.parenthesised_condition()?), step: None }
            }
            Kind::Keyword(Keyword::Forc) => self.walk(Direction::Down)?,
            Kind::Keyword(Keyword::Forr) => self.walk(Direction::Along)?,
            _ if self.header_has_semicolon() => self.three_parts(block)?,
            _ => self.walk(Direction::Any)?,
        };
        block.push(Stmt::Loop(Box::new(header), self.loop_body(label)?));
        Ok(())
    }

    fn loop_body(&mut self, label: Option<&'s str>) -> Parsed<Block> {
        self.loops.push(label);
        let body = self.body();
        self.loops.pop();
        body
    }

    fn do_while(&mut self, label: Option<&'s str>, block: &mut Block) -> Parsed<()> {
        let body = self.loop_body(label)?;
        self.expect(Kind::Keyword(Keyword::While), "`while` after the body of `do`")?;
        let condition = self.parenthesised_condition()?;
        block.push(Stmt::Loop(Box::new(Loop::DoWhile { condition }), body));
        self.semicolon()
    }

    /// Tells `for (a; b; c)` from `for (A = B C)`.
    fn header_has_semicolon(&self) -> bool {
        let mut open = 0_usize;
        for token in &self.tokens[self.next..] {
            match token.kind {
                Kind::Semicolon => return true,
                Kind::OpenParen => open += 1,
                Kind::CloseParen if open > 1 => open -= 1,
                Kind::CloseParen | Kind::OpenBrace => break,
                _ => {}
            }
        }
        false
    }

    fn three_parts(&mut self, block: &mut Block) -> Parsed<Loop> {
        self.expect(Kind::OpenParen, "`(`")?;
        block.extend(self.unless(Kind::Semicolon, Self::expression)?.map(Stmt::Expr));
        self.expect(Kind::Semicolon, "`;` before the loop's condition")?;
        let condition = self.unless(Kind::Semicolon, Self::condition)?;
        self.expect(Kind::Semicolon, "`;` after the loop's condition")?;
        let step = self.unless(Kind::CloseParen, Self::expression)?;
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(Loop::While { condition, step })
    }

    fn walk(&mut self, direction: Direction) -> Parsed<Loop> {
        self.expect(Kind::OpenParen, "`(`")?;
        let binding = self.binding()?;
        self.expect(Kind::Equals, "`=`")?;
        let start = self.peek().span;
        self.header_depth = Some(self.depth);
        let route = self.route(direction);
        self.header_depth = None;
        let (route, span) = (route?, start.to(self.previous().span));
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(Loop::Walk { binding, route, span })
    }

    fn binding(&mut self) -> Parsed<Binding> {
        if !self.at(Kind::OpenBracket) {
            return self.declared_name("a name or `[row:column]`").map(Binding::Alias);
        }
        let cell = self.cells(None)?;
        if cell.is_range() {
            let report = Report::new("a loop's variable is a name or one cell, not a range");
            return Err(self.error(report.at(cell.span)));
        }
        let (row, column) = (self.bare_name(&cell.rows.first), self.bare_name(&cell.columns.first));
        Ok(Binding::Coordinates { row, column })
    }

    fn bare_name(&mut self, coordinate: &Expr) -> Option<Name> {
        let ExprKind::Place(Place::Name(name)) = coordinate.kind else { return None };
        let is_bare = !self.source[coordinate.span.range()].starts_with('(');
        is_bare.then(|| {
            self.names.note(name, Role::Declared);
            name
        })
    }

    fn route(&mut self, direction: Direction) -> Parsed<Route> {
        let from = self.expression()?;
        if direction == Direction::Any && self.at(Kind::CloseParen) {
            return Ok(Route::Members(from));
        }
        self.check_end(&from)?;
        if !matches!(self.peek().kind, Kind::Name | Kind::OpenBracket | Kind::OpenParen) {
            return Err(self.expected("the loop's last cell"));
        }
        let to = self.primary()?;
        self.check_end(&to)?;
        Ok(Route::Between { direction, from, to })
    }

    fn check_end(&mut self, end: &Expr) -> Parsed<()> {
        match &end.kind {
            ExprKind::Place(Place::Name(_)) => Ok(()),
            ExprKind::Place(Place::Cells(cells)) if !cells.is_range() => Ok(()),
            _ => Err(self.error(
                Report::new("each end of this loop must be a cell, or an alias of one")
                    .at(end.span)
                    .help("write `forc (c = [1:1] [9:1])`, or `for (c = g)` to walk a group"),
            )),
        }
    }

    pub(super) fn jump(&mut self, kind: JumpKind) -> Parsed<Stmt> {
        let keyword = self.advance();
        let (crosses, report) = if self.at(Kind::Name) {
            let token = self.advance();
            let label = self.text(token);
            let has_label = |own: &Option<&str>| own.is_some_and(|o| o.eq_ignore_ascii_case(label));
            let message = format!("no enclosing loop has the label `{}`", excerpt(label));
            (self.loops.iter().rev().position(has_label), Report::new(message).at(token.span))
        } else {
            let message = format!("`{}` outside a loop", self.text(keyword));
            (self.loops.last().map(|_| 0), Report::new(message).at(keyword.span))
        };
        crosses.map(|crosses| Stmt::Jump(Jump { kind, crosses })).ok_or_else(|| self.error(report))
    }
}
