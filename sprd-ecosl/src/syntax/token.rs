//! The words of the language.

use super::{Arithmetic, Comparison, Span};

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Text,
    Keyword(Keyword),
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    /// `+=` and its like.
    Update(Arithmetic),
    Equals,
    And,
    Or,
    Not,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Colon,
    Semicolon,
    DotDot,
    /// Text that the lexer has already reported.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Break,
    Cell,
    Continue,
    Do,
    Else,
    Empty,
    False,
    For,
    Forc,
    Forr,
    Func,
    Group,
    If,
    Return,
    True,
    While,
}

pub(super) const KEYWORDS: [(&str, Keyword); 16] = [
    ("break", Keyword::Break),
    ("cell", Keyword::Cell),
    ("continue", Keyword::Continue),
    ("do", Keyword::Do),
    ("else", Keyword::Else),
    ("empty", Keyword::Empty),
    ("false", Keyword::False),
    ("for", Keyword::For),
    ("forc", Keyword::Forc),
    ("forr", Keyword::Forr),
    ("func", Keyword::Func),
    ("group", Keyword::Group),
    ("if", Keyword::If),
    ("return", Keyword::Return),
    ("true", Keyword::True),
    ("while", Keyword::While),
];

/// Each symbol stands before any that it starts with.
pub(super) const SYMBOLS: [(&str, Kind); 31] = [
    ("<=", Kind::Comparison(Comparison::LessOrEqual)),
    (">=", Kind::Comparison(Comparison::GreaterOrEqual)),
    ("==", Kind::Comparison(Comparison::Equal)),
    ("!=", Kind::Comparison(Comparison::NotEqual)),
    ("<>", Kind::Comparison(Comparison::NotEqual)),
    ("+=", Kind::Update(Arithmetic::Add)),
    ("-=", Kind::Update(Arithmetic::Subtract)),
    ("*=", Kind::Update(Arithmetic::Multiply)),
    ("/=", Kind::Update(Arithmetic::Divide)),
    ("&&", Kind::And),
    ("||", Kind::Or),
    ("..", Kind::DotDot),
    ("<", Kind::Comparison(Comparison::Less)),
    (">", Kind::Comparison(Comparison::Greater)),
    ("+", Kind::Arithmetic(Arithmetic::Add)),
    ("-", Kind::Arithmetic(Arithmetic::Subtract)),
    ("*", Kind::Arithmetic(Arithmetic::Multiply)),
    ("/", Kind::Arithmetic(Arithmetic::Divide)),
    ("%", Kind::Arithmetic(Arithmetic::Remainder)),
    ("=", Kind::Equals),
    ("|", Kind::Or),
    ("!", Kind::Not),
    ("(", Kind::OpenParen),
    (")", Kind::CloseParen),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
    ("{", Kind::OpenBrace),
    ("}", Kind::CloseBrace),
    (",", Kind::Comma),
    (":", Kind::Colon),
    (";", Kind::Semicolon),
];
