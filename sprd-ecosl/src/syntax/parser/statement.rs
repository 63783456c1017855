//! Statements other than loops, and function definitions.

use std::collections::HashSet;

use super::{Parsed, Parser, Reported};
use crate::syntax::token::{Keyword, Kind};
use crate::syntax::{Block, Declaration, Expr, JumpKind, Name, Report, Span, Stmt};

impl Parser<'_> {
    pub(super) fn program(&mut self) -> Block {
        let mut body = Block::new();
        loop {
            self.statements(&mut body);
            if self.at(Kind::End) {
                return body;
            }
            let brace = self.advance().span;
            self.error(Report::new("this `}` closes nothing").at(brace).help("remove it"));
        }
    }

    /// Parses up to a closing brace or the end of the program.
    fn statements(&mut self, block: &mut Block) {
        while !matches!(self.peek().kind, Kind::CloseBrace | Kind::End) {
            let start = self.next;
            if self.statement(block).is_err() && !self.gave_up {
                self.recover(start);
            }
        }
    }

    fn statement(&mut self, block: &mut Block) -> Parsed<()> {
        let statement = match self.peek().kind {
            Kind::Semicolon => return self.semicolon(),
            Kind::OpenBrace => return self.body().map(|inner| block.extend(inner)),
            Kind::Keyword(Keyword::Func) => return self.function(),
            Kind::Keyword(Keyword::Cell | Keyword::Group) => return self.declarations(block),
            Kind::Keyword(Keyword::If) => return self.branches().map(|all| block.push(all)),
            Kind::Name if self.peek_second() == Kind::Colon => return self.labelled_loop(block),
            _ if self.at_loop() => return self.any_loop(None, block),
            Kind::Keyword(Keyword::Else) => {
                let report = Report::new("this `else` follows no `if`").at(self.peek().span);
                return Err(self.error(report));
            }
            Kind::Keyword(Keyword::Break) => self.jump(JumpKind::Break)?,
            Kind::Keyword(Keyword::Continue) => self.jump(JumpKind::Continue)?,
            Kind::Keyword(Keyword::Return) => {
                self.advance();
                Stmt::Return(self.unless(Kind::Semicolon, Self::expression)?)
            }
            _ => Stmt::Expr(self.expression()?),
        };
        block.push(statement);
        self.semicolon()
    }

    /// Parses an expression that is left out if `end` comes next.
    pub(super) fn unless(
        &mut self,
        end: Kind,
        parse: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Option<Expr>> {
        (!self.at(end)).then(|| parse(self)).transpose()
    }

    pub(super) fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(Kind::Semicolon) {
            return Ok(());
        }
        let is_forgotten = match self.peek().kind {
            Kind::Invalid => false,
            Kind::CloseBrace | Kind::End => true,
            _ => self.starts_line(),
        };
        if !is_forgotten {
            return Err(self.expected("`;`"));
        }
        let end = self.previous().span.end;
        self.error(Report::new("expected `;` after this statement").at(Span { start: end, end }));
        Ok(())
    }

    /// One statement, or several in braces; either is one level of nesting.
    pub(super) fn body(&mut self) -> Parsed<Block> {
        let mut block = Block::new();
        let open = self.peek().span;
        let braced = self.eat(Kind::OpenBrace);
        self.nested(|parser| {
            if !braced {
                return parser.statement(&mut block);
            }
            parser.statements(&mut block);
            if parser.eat(Kind::CloseBrace) { Ok(()) } else { Err(parser.unclosed(open)) }
        })?;
        Ok(block)
    }

    fn unclosed(&mut self, brace: Span) -> Reported {
        if self.previous().kind != Kind::Invalid {
            self.error(Report::new("this `{` is never closed").at(brace));
        }
        self.give_up()
    }

    pub(super) fn parenthesised_condition(&mut self) -> Parsed<Expr> {
        self.expect(Kind::OpenParen, "`(` before the condition")?;
        let condition = self.condition()?;
        self.expect(Kind::CloseParen, "`)` after the condition")?;
        Ok(condition)
    }

    fn branches(&mut self) -> Parsed<Stmt> {
        let mut branches = Vec::new();
        while self.eat(Kind::Keyword(Keyword::If)) {
            branches.push((self.parenthesised_condition()?, self.body()?));
            if !self.eat(Kind::Keyword(Keyword::Else)) {
                return Ok(Stmt::If { branches, otherwise: Block::new() });
            }
        }
        Ok(Stmt::If { branches, otherwise: self.body()? })
    }

    fn declarations(&mut self, block: &mut Block) -> Parsed<()> {
        let is_group = self.advance().kind == Kind::Keyword(Keyword::Group);
        loop {
            block.push(Stmt::Declare(self.declaration(is_group)?));
            if !self.eat(Kind::Comma) {
                return self.semicolon();
            }
        }
    }

    fn declaration(&mut self, is_group: bool) -> Parsed<Declaration> {
        let mut alias = None;
        if !self.at(Kind::OpenBracket) {
            let name = self.declared_name("a name, a cell or a range to declare")?;
            if !self.at(Kind::OpenBracket) {
                let (span, value) = (self.previous().span, self.initialiser()?);
                return Ok(if is_group {
                    Declaration::Group { name, members: value, span }
                } else {
                    Declaration::Plain { name, value }
                });
            }
            alias = Some(name);
        }
        Ok(Declaration::Cells { cells: self.cells(alias)?, value: self.initialiser()? })
    }

    fn initialiser(&mut self) -> Parsed<Option<Expr>> {
        self.eat(Kind::Equals).then(|| self.expression()).transpose()
    }

    fn function(&mut self) -> Parsed<()> {
        let keyword = self.advance().span;
        if self.depth > 0 {
            let report = Report::new("a function can only be defined at the top level");
            return Err(self.error(report.at(keyword)));
        }
        let name = self.expect(Kind::Name, "the function's name")?;
        let function = self.names.function(self.text(name));
        self.names.current_function = Some(function);
        let definition = self.definition();
        self.names.current_function = None;
        let (parameters, body) = definition?;
        if let Some(report) = self.names.define(function, parameters, body) {
            self.error(report.at(name.span));
        }
        Ok(())
    }

    fn definition(&mut self) -> Parsed<(Vec<Name>, Block)> {
        self.expect(Kind::OpenParen, "`(` before the parameters")?;
        let parameters =
            self.list(|parser| Ok((parser.declared_name("a parameter")?, parser.previous().span)))?;
        let mut seen = HashSet::new();
        if let Some(&(_, span)) = parameters.iter().find(|(name, _)| !seen.insert(name.0)) {
            self.error(Report::new("two parameters have this name").at(span));
        }
        if !self.at(Kind::OpenBrace) {
            return Err(self.expected("`{` before the function's body"));
        }
        Ok((parameters.into_iter().map(|(name, _)| name).collect(), self.body()?))
    }
}
