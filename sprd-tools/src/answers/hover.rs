//! What is shown for the cell or the operator under the pointer.

use std::ops::Range;

use sprd_runtime::cell::{Cell, Literal, Marker, Token};
use sprd_runtime::coord::Coord;

use super::{navigation, operators};
use crate::document::Document;
use crate::{infix, show};

/// A formula is cut after about so many bytes.
const LONGEST_FORMULA: usize = 600;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Range<usize>,
    pub markdown: String,
}

pub fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let parts = document.tree().parts(document.tree().line_at(offset));
    let operator = parts.token_at(offset).and_then(|at| match parts.tokens[at] {
        Token::Operator(operator) => Some((parts.spans[at].clone(), operators::rule(operator))),
        Token::Literal(_) => None,
    });
    let mention = navigation::mention_at(document, offset);
    let Some((span, (usage, rule))) = operator else {
        return mention.map(|it| Hover { span: it.span, markdown: describe(document, it.coord) });
    };

    let mut markdown = format!("`{usage}`\n\n{rule}");
    // The operator may be a part of an address, as in `@ (0,1) -`.
    if let Some(mention) = mention.filter(|mention| mention.span.contains(&span.start)) {
        markdown = format!("{}\n\n---\n\n{markdown}", describe(document, mention.coord));
    }
    Some(Hover { span, markdown })
}

fn describe(document: &Document, coord: Coord) -> String {
    let tree = document.tree();
    let mut paragraphs = vec![match tree.label(coord) {
        Some(label) => format!("**{coord}** {}", escaped(label)),
        None => format!("**{coord}**"),
    }];
    let code_block = |formula: String| format!("```text\n{formula}\n```");
    let cell = tree.cell(coord);
    paragraphs.push(match cell {
        None if tree.definition(coord).is_some() => "Its line has an error.".to_owned(),
        None if coord == Coord::ORIGIN => "What is written here is printed.".to_owned(),
        None => "No line defines this cell.".to_owned(),
        Some(Cell::Literal(Literal(value))) => {
            code_block(show::value_within(value, LONGEST_FORMULA))
        }
        Some(Cell::Code(code)) if code.marker() == Marker::Input => "A line of input.".to_owned(),
        Some(Cell::Code(code)) => {
            code_block(infix::formula(code, coord, document.names(), LONGEST_FORMULA))
        }
    });

    let has_value = match cell {
        Some(cell) => !cell.marker().is_setter(),
        None => coord != Coord::ORIGIN && tree.definition(coord).is_none(),
    };
    if has_value && let Some((kinds, is_certain)) = document.facts().type_at(tree, coord) {
        let is_certain = is_certain && tree.errors().next().is_none();
        paragraphs.push(format!("Type: {}{kinds}", if is_certain { "" } else { "probably " }));
    }
    paragraphs.join("\n\n")
}

fn escaped(text: &str) -> String {
    let mut markdown = String::new();
    for character in text.chars() {
        if "\\`*_[]<&~".contains(character) {
            markdown.push('\\');
        }
        markdown.push(character);
    }
    markdown
}
