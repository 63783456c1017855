//! Source text to cells, and back.
//!
//! Nothing here recurses, and no text makes it panic. Spans are ranges of bytes in the text that was parsed.

mod decode;
mod error;
mod excerpt;
mod lexer;
mod literal;
mod parser;
mod position;
mod print;
mod sheet;

pub use self::decode::{DecodeError, Decoded, NotUtf8, decode};
pub use self::error::{Cause, SyntaxError};
pub use self::excerpt::Excerpt;
pub use self::lexer::{Lexeme, Lexer};
pub use self::parser::CellParser;
pub use self::position::{line_and_column, line_around};
pub use self::print::{Expression, Printable, Quoted};
pub use self::sheet::{Entry, MAX_ERRORS, Redefinition, Sheet, parse, parse_within};
