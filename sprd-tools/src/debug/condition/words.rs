//! The words of a condition, which are the same in infix and in postfix.

use sprd_runtime::number::parse_tuple;

/// The words of the language. In postfix, a label that is one of them needs its square brackets.
const KEYWORDS: [&str; 9] = ["None", "x", "y", "T", "X", "C", "le", "ge", "sign"];

#[derive(Clone, Copy, PartialEq)]
pub enum Word<'a> {
    Literal(&'a str),
    /// Letters and digits.
    Name(&'a str),
    /// What stood in square brackets.
    Label(&'a str),
    Symbol(&'a str),
}

impl<'a> Word<'a> {
    pub fn in_postfix(self) -> Word<'a> {
        match self {
            Word::Name(name) if KEYWORDS.contains(&name) => Word::Symbol(name),
            word => word,
        }
    }
}

pub fn split(text: &str) -> Result<Vec<Word<'_>>, String> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (word, len) = if first == '[' {
            let end = rest.find(']').ok_or("a `[` has no `]`")?;
            (Word::Label(rest[1..end].trim()), end + 1)
        } else if let Some(len) = literal_len(rest) {
            (Word::Literal(&rest[..len]), len)
        } else if first.is_alphabetic() {
            let len = rest.find(|next: char| !next.is_alphanumeric() && next != '_');
            let name = &rest[..len.unwrap_or(rest.len())];
            (if name == "None" { Word::Literal(name) } else { Word::Name(name) }, name.len())
        } else {
            let is_pair = matches!(rest.as_bytes(), [b'=' | b'!' | b'<' | b'>', b'=', ..]);
            let len = if is_pair { 2 } else { first.len_utf8() };
            (Word::Symbol(&rest[..len]), len)
        };
        words.push(word);
        rest = rest[len..].trim_start();
    }
    Ok(words)
}

/// How many bytes the string, tuple, number or `@` at the start of `text` takes. The parser finds any fault in it.
fn literal_len(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    match *bytes {
        [b'@', ..] => Some(1),
        [quote @ (b'"' | b'\''), ..] => {
            let mut at = 1;
            while at < bytes.len() && bytes[at] != quote {
                at += if bytes[at] == b'\\' { 2 } else { 1 };
            }
            Some(text.len().min(at + 1))
        }
        [b'(', ..] => {
            let len = text.find(')')? + 1;
            parse_tuple(&text[..len]).map(|_| len)
        }
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let continues = |at: usize| match bytes[at] {
                b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E'),
                byte => byte.is_ascii_alphanumeric() || byte == b'.',
            };
            Some((1..bytes.len()).find(|&at| !continues(at)).unwrap_or(bytes.len()))
        }
        _ => None,
    }
}
