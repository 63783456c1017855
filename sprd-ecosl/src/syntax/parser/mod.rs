//! Tokens to a tree, by recursive descent.
//!
//! After an error the parser skips the rest of the statement and goes on, so that one run reports
//! every independent mistake.

mod expression;
mod loops;
mod statement;

use std::collections::HashSet;

use super::names::{Names, Role};
use super::token::{Keyword, Kind, Token};
use super::{MAX_ERRORS, MAX_NESTING, Name, Report, Span, Tree, lexer};
use crate::report::excerpt;

pub(super) fn parse(source: &str) -> Result<Tree, Vec<Report>> {
    let (tokens, errors) = lexer::tokenize(source);
    if errors.len() > MAX_ERRORS {
        return Err(errors);
    }
    let is_definition = |[first, _]: &&[Token; 2]| first.kind == Kind::Keyword(Keyword::Func);
    let definitions = tokens.array_windows().filter(is_definition);
    let defined_functions =
        definitions.map(|[_, name]| source[name.span.range()].to_ascii_lowercase()).collect();
    let mut parser = Parser { source, tokens, errors, defined_functions, ..Parser::default() };
    let body = parser.program();
    let Parser { names, texts, mut errors, gave_up, tokens, deepest, .. } = parser;
    if gave_up {
        return Err(errors);
    }
    let tree = Tree {
        tokens: tokens.len() - 1,
        nesting: deepest,
        ..names.resolve(body, texts, &mut errors)
    };
    if errors.is_empty() { Ok(tree) } else { Err(errors) }
}

/// Says that an error has been recorded, and that the statement cannot be finished.
struct Reported;

type Parsed<T> = Result<T, Reported>;

#[derive(Default)]
struct Parser<'s> {
    source: &'s str,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    deepest: usize,
    /// Whether `=` means `==`.
    in_condition: bool,
    /// The depth of the `(A = B C)` being parsed, where `x[5:5]` is a name and then a cell.
    header_depth: Option<usize>,
    /// The labels of the enclosing loops, the innermost last.
    loops: Vec<Option<&'s str>>,
    /// In lower case. They are looked for first, since a call may come before the definition that hides a built-in.
    defined_functions: HashSet<String>,
    names: Names,
    texts: Vec<String>,
    errors: Vec<Report>,
    gave_up: bool,
}

impl<'s> Parser<'s> {
    fn peek(&self) -> Token {
        self.tokens[self.next]
    }

    fn peek_second(&self) -> Kind {
        self.tokens.get(self.next + 1).map_or(Kind::End, |token| token.kind)
    }

    fn previous(&self) -> Token {
        self.tokens[self.next.saturating_sub(1)]
    }

    fn text(&self, token: Token) -> &'s str {
        &self.source[token.span.range()]
    }

    fn at(&self, kind: Kind) -> bool {
        self.peek().kind == kind
    }

    fn advance(&mut self) -> Token {
        let token = self.peek();
        self.next += usize::from(token.kind != Kind::End);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, kind: Kind, wanted: &str) -> Parsed<Token> {
        if self.at(kind) { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    fn declared_name(&mut self, wanted: &str) -> Parsed<Name> {
        let token = self.expect(Kind::Name, wanted)?;
        let name = self.names.variable(self.text(token), token.span);
        self.names.note(name, Role::Declared);
        Ok(name)
    }

    /// Parses `item, item, …)`, after the opening parenthesis.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(Kind::CloseParen) {
            if !items.is_empty() {
                self.expect(Kind::Comma, "`,` or `)`")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            let message = format!("nesting deeper than the limit of {MAX_NESTING} levels");
            self.error(Report::new(message).at(self.previous().span));
            return Err(self.give_up());
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn error(&mut self, report: Report) -> Reported {
        if !self.gave_up {
            self.errors.push(report);
        }
        if self.errors.len() > MAX_ERRORS { self.give_up() } else { Reported }
    }

    fn give_up(&mut self) -> Reported {
        self.gave_up = true;
        self.next = self.tokens.len() - 1;
        Reported
    }

    fn expected(&mut self, wanted: &str) -> Reported {
        let token = self.peek();
        let found = match token.kind {
            Kind::Invalid => return Reported,
            Kind::End => "the end of the program".into(),
            Kind::Keyword(_) => format!("the keyword `{}`", self.text(token)),
            _ => format!("`{}`", excerpt(self.text(token))),
        };
        let mut report = Report::new(format!("expected {wanted}, found {found}")).at(token.span);
        report.help = self.hint().map(String::from);
        self.error(report)
    }

    /// Advice for habits from other languages that end in an error at the next token.
    fn hint(&self) -> Option<&'static str> {
        let before = &self.source[..self.previous().span.end as usize];
        match self.text(self.peek()) {
            _ if before.ends_with("++") => Some("there is no `++`: write `+= 1`"),
            _ if before.ends_with("--") => Some("there is no `--`: write `-= 1`"),
            "=" if before.ends_with('%') => Some("there is no `%=`: write `x = x % y`"),
            "and" | "AND" => Some("write `&&`"),
            "or" | "OR" => Some("write `||`"),
            _ if matches!(before.rsplit(char::is_whitespace).next(), Some("function" | "def")) => {
                Some("a function is defined with `func`")
            }
            _ => None,
        }
    }

    /// Skips to the end of the statement that starts at token `start` and has had an error.
    fn recover(&mut self, start: usize) {
        let failed_at = std::mem::replace(&mut self.next, start);
        let (mut braces, mut in_for_header) = (0_usize, false);
        while !self.at(Kind::End) {
            let past_error = self.next >= failed_at;
            if past_error && braces == 0 && self.at(Kind::CloseBrace) && self.next > start {
                return;
            }
            let token = self.advance();
            match token.kind {
                Kind::Name => self.names.excuse(self.text(token)),
                Kind::Keyword(Keyword::For) => in_for_header = true,
                Kind::OpenBrace => braces += 1,
                Kind::CloseBrace => braces = braces.saturating_sub(1),
                _ => {}
            }
            let ends_line = self.starts_line();
            in_for_header &= !ends_line;
            let ends_statement = match token.kind {
                Kind::Semicolon => !in_for_header,
                Kind::CloseBrace => true,
                // A string that never ends has swallowed the semicolon.
                Kind::Invalid => ends_line,
                _ => false,
            };
            let continues = self.at(Kind::Keyword(Keyword::Else));
            if past_error && braces == 0 && ends_statement && !continues {
                return;
            }
        }
    }

    /// Whether a line ends between the previous token and the next.
    fn starts_line(&self) -> bool {
        let gap = Span { start: self.previous().span.end, end: self.peek().span.start };
        self.source.get(gap.range()).is_some_and(|gap| gap.contains(['\n', '\r']))
    }
}
