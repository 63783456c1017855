//! Mends what the formatter cannot be told: it has no comments, and it breaks deeply nested lines far too early.

use crate::codegen::literal::REMARK_CARRIER;

/// The longest line that is made, apart from its indentation.
const WIDTH: usize = 100;
const INDENT: usize = 4;

pub(crate) fn reflow(code: &str) -> String {
    let mut lines: Vec<&str> = code.lines().collect();
    let mut rest = &mut lines[..];
    let mut text = String::with_capacity(code.len());
    let mut is_in_string = false;
    while !rest.is_empty() {
        let (line, taken) = match rest.get(1) {
            _ if is_in_string => (rest[0].to_owned(), 1),
            Some(next) if next.trim_start() == REMARK_CARRIER => {
                (rest[0].replacen("///", "//", 1), 2)
            }
            _ => join(rest).unwrap_or_else(|| attach_method(rest)),
        };
        if is_in_string || !is_comment(&line) {
            is_in_string = ends_in_string(&line, is_in_string);
        }
        text += &line;
        text.push('\n');
        rest = &mut rest[taken..];
    }
    text
}

/// The first line, with the start of a call if that follows alone. Its arguments then move to the left.
fn attach_method(lines: &mut [&str]) -> (String, usize) {
    let [receiver, call, later @ ..] = lines else { return (lines[0].to_owned(), 1) };
    let indent = indentation(call);
    if !call[indent..].starts_with('.')
        || !call.ends_with('(')
        || indent != indentation(receiver) + INDENT
    {
        return (receiver.to_string(), 1);
    }
    for line in later.iter_mut().take_while(|line| indentation(line) >= indent) {
        *line = &line[INDENT..];
    }
    (format!("{receiver}{}", &call[indent..]), 2)
}

/// The statement or the head of a block with which `lines` start, on one line, and how many lines that takes the place of.
fn join(lines: &[&str]) -> Option<(String, usize)> {
    let indent = indentation(lines[0]);
    let start = lines[0].trim_start();
    let is_head = ["if ", "} else if ", "fn ", "match "].iter().any(|it| start.starts_with(it));
    let mut joined = String::new();
    let mut depth = 0;
    for (number, line) in lines.iter().enumerate() {
        let code = line.trim_start();
        if is_comment(code) || code.starts_with('#') || ends_in_string(code, false) {
            return None;
        }
        append(&mut joined, code);
        if joined.len() > WIDTH || indentation(line) < indent {
            return None;
        }
        depth += i32::from(code.ends_with(['(', '[', '{']))
            - i32::from(number > 0 && code.starts_with([')', ']', '}']));
        let is_complete = match code.chars().next_back() {
            Some('{') => is_head && depth == 1,
            Some(';') if depth > 0 => return None,
            Some(';' | ',') => depth == 0,
            _ => depth == 0 && lines.get(number + 1).is_none_or(|next| indentation(next) < indent),
        };
        if is_complete {
            return Some((format!("{}{joined}", &lines[0][..indent]), number + 1));
        }
        if depth == 0 && code == "}" {
            return None;
        }
    }
    None
}

fn append(joined: &mut String, code: &str) {
    if code.starts_with([')', ']', '}']) && joined.ends_with(',') {
        joined.pop();
    }
    let is_tight =
        joined.is_empty() || joined.ends_with(['(', '[']) || code.starts_with([')', ']', '.']);
    if !is_tight {
        joined.push(' ');
    }
    joined.push_str(code);
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with("//")
}

/// Whether a line ends within a string literal.
fn ends_in_string(line: &str, mut is_in_string: bool) -> bool {
    let mut rest = line;
    while let Some(position) = rest.find(['"', '\\', '\'']) {
        let found = &rest[position..];
        let length = match found.as_bytes() {
            [b'\'', b'"', b'\'', ..] if !is_in_string => 3,
            [b'\\', b'"' | b'\\', ..] => 2,
            _ => 1,
        };
        is_in_string ^= found.starts_with('"');
        rest = &found[length..];
    }
    is_in_string
}
