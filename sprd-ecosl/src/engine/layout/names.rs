//! How the names of columns are compared and shown.

use crate::engine::value::folded;
use crate::report::printable;

/// The form in which names are compared.
pub(in crate::engine) fn normalise(name: &str) -> String {
    folded(&tidy(name))
}

/// A name as it can be typed in a string.
pub(super) fn typeable(name: &str) -> String {
    printable(&tidy(name).replace('"', "\"\""), 200)
}

/// With one space for each run of white space, none at the ends, and nothing for what has no width.
fn tidy(name: &str) -> String {
    let visible = name.replace(has_no_width, "");
    visible.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn has_no_width(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{61c}' | '\u{180e}' | '\u{feff}')
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}
