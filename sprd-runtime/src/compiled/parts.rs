//! Strings that a fused tick prints or joins piece by piece, so that it builds no string in between.

use super::super::number::{self, Style};
use super::super::ops::Context;
use super::super::text::{self, Packed, Text};
use super::super::value::Value;
use super::letters;

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Str(&'a str),
    Text(&'a Text),
    /// A code point, or nothing if it is negative.
    Letter(i64),
    Whole(i64),
    Real(f64),
    Value(&'a Value),
}

impl Part<'_> {
    #[inline(always)]
    pub(super) fn write(self, out: &mut Vec<u8>, style: Style) {
        match self {
            Part::Str(text) => out.extend_from_slice(text.as_bytes()),
            Part::Text(text) => text.write(out),
            Part::Letter(code @ 0..=127) => out.push(code as u8),
            Part::Letter(code) => letters::text(code).write(out),
            Part::Whole(whole) => number::write_whole(out, whole, style),
            Part::Real(real) => number::write(out, real, style),
            Part::Value(value) => value.write(out, style),
        }
    }

    #[inline(always)]
    fn pack(self, style: Style) -> Option<Packed> {
        match self {
            Part::Str(text) => Packed::ascii(text.as_bytes()),
            Part::Text(text) => text.pack(),
            Part::Letter(-1) => Some(Packed::default()),
            Part::Letter(code @ 0..=127) => Packed::ascii(&[code as u8]),
            Part::Whole(whole) if style == Style::Default => Packed::digits(whole),
            _ => None,
        }
    }
}

/// The parts as one string. Short ones are put together in machine registers.
#[inline(always)]
pub(super) fn join<const N: usize>(parts: [Part<'_>; N], context: &Context) -> Option<Text> {
    let Some(tail) = pack_all(&parts[1..], context.style) else {
        return match (pack_all(&parts[..N - 1], context.style), parts[N - 1]) {
            (Some(head), Part::Text(last)) => last.prepend_packed(head, &context.budget).ok(),
            _ => join_any(&parts, context),
        };
    };
    if let Some(all) = parts[0].pack(context.style).and_then(|head| head.then(tail)) {
        return Some(all.into());
    }
    match parts[0] {
        Part::Text(head) => head.append_packed(tail, &context.budget).ok(),
        _ => join_any(&parts, context),
    }
}

#[inline(always)]
fn pack_all(parts: &[Part<'_>], style: Style) -> Option<Packed> {
    let mut all = Packed::default();
    for part in parts {
        all = all.then(part.pack(style)?)?;
    }
    Some(all)
}

/// The parts as one string, which grows from the longest of them.
#[inline(never)]
pub(super) fn join_any(parts: &[Part<'_>], context: &Context) -> Option<Text> {
    let size = |part: &Part<'_>| match *part {
        Part::Text(text) | Part::Value(Value::Text(text)) => text.len(),
        _ => 0,
    };
    context.budget.allow_string(parts.iter().map(size).sum()).ok()?;
    let longest = (0..parts.len()).rev().max_by_key(|&at| size(&parts[at])).unwrap_or(0);
    let (before, middle, after) = match parts.get(longest) {
        Some(&(Part::Text(text) | Part::Value(Value::Text(text)))) => {
            (&parts[..longest], text, &parts[longest + 1..])
        }
        _ => (&[][..], &Text::EMPTY, parts),
    };
    context.with_scratch(|new| {
        for part in before {
            part.write(new, context.style);
        }
        let head_len = new.len();
        for part in after {
            part.write(new, context.style);
        }
        context.budget.allow_memory(new.len()).ok()?;
        let (head, tail) = new.split_at(head_len);
        middle.surround(head, tail, text::count_chars(new), &context.budget).ok()
    })
}
