//! The reference says what the table of built-in functions does.

use std::fs;
use std::path::Path;

use sprd_ecosl::syntax::BUILTINS;

pub fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(name)).unwrap()
}

#[test]
fn it_lists_every_function_in_the_words_of_the_table() {
    let rows: String =
        BUILTINS.iter().map(|it| format!("| `{it}` | {} |\n", it.description)).collect();
    assert!(page("ecosl.md").contains(&rows), "docs/ecosl.md should have these rows:\n{rows}");
}
