//! The generated file, as rustc and a reader see it.

use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use sprd_runtime::embed;

use crate::folder::{Folder, Run, list};

const RUNTIME_SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../sprd-runtime/src");

/// It prints `AWKWARD` twice, and has it in its comments too.
const AWKWARD: &str =
    "*/ /* }{ {0} r#\"\"# \"## ``` \x00\x07\x1b\x7f\u{85}\u{2028} \u{202e}\u{2066} fn main() {}";

fn awkward_program() -> String {
    format!(
        "#!{AWKWARD}\r// {AWKWARD}\r\nI(2,0) //! {AWKWARD}\nV(1,0): '{AWKWARD}' /// {AWKWARD}\\\n\
         S(1,1): (0,0) <= (1,0) $ 2 (2,0) $ 0 C + * // {AWKWARD}"
    )
}

#[test]
fn awkward_text_stays_text_and_builds_cleanly_in_every_edition() {
    let folder = Folder::new();
    folder.tool("- -o out.rs").given(awkward_program()).prints("");
    for edition in ["2018", "2021", "2024"] {
        let arguments = ["-Dwarnings", "--emit=metadata", "--edition", edition, "out.rs"];
        folder.command("rustc").args(arguments).outcome().prints("");
    }
    folder.command("rustc").args(["-Dwarnings", "out.rs"]).outcome().prints("");
    folder.command(folder.path("out")).outcome().prints(&AWKWARD.repeat(2));
}

#[test]
fn any_labels_give_names_that_are_safe_and_unique() {
    let labels = [
        "fn",
        "gen",
        "self",
        "fused",
        "tick",
        "ticks",
        "sum",
        "sum",
        "changed",
        "optimistic store",
        "general ticks",
        "3 wishes",
        "größe",
        "_",
        "Some",
        "let _ = \"\";",
        "\"",
        "fn main() {",
        "next sum",
    ];
    let mut program = String::from("V(0,1): 0\n");
    for (x, label) in (1..).zip(labels) {
        // Formulas that differ make no family.
        let padding = " 1 *".repeat(x);
        program += &format!(
            "V({x},1): @ (1,0) - $ ({x},2) $ +{padding} // {label}\nV({x},2): 0 // {label}\n"
        );
        program += &format!("S({x},3): ({x},2) <= {x}{padding} ({x},2) $ 0 * + // {label}\n");
    }
    program += &format!("S(0,4): (0,0) <= ({},1) $", labels.len());
    let folder = Folder::new();
    folder.tool("- -o out.rs").given(program).prints("");
    assert!(folder.read("out.rs").contains("let mut cell_3_wishes"));
    folder.command("rustc").args(["-Dwarnings", "--edition=2024", "out.rs"]).outcome().prints("");
    folder.command(folder.path("out")).outcome().prints("0190");
}

#[test]
fn the_runtime_may_be_a_crate() {
    let folder = Folder::new();
    folder.run("cat.sprd --runtime crate -o out.rs").prints("");
    assert!(!folder.read("out.rs").contains("mod syntax"));
    let mut library = folder.command("rustc");
    library.args(["--crate-type=lib", "--crate-name=sprd_runtime", "--emit=metadata"]);
    library.arg(Path::new(RUNTIME_SOURCE).join("lib.rs")).outcome().prints("");
    for edition in ["2015", "2024"] {
        let mut program = folder.command("rustc");
        program.args(["-Dwarnings", "--emit=metadata", "--edition", edition, "out.rs"]);
        program.args(["--extern", "sprd_runtime=libsprd_runtime.rmeta"]).outcome().prints("");
    }
}

#[test]
fn the_program_comes_before_main_and_the_runtime() {
    let code = Folder::new().run("cat.sprd").quietly();
    let parts =
        ["\nmod program {", "S(0,2): (0,0) <= (0,1) $", "\nfn main()", "\nmod sprd_runtime {"];
    assert!(parts.map(|part| code.find(part).expect(part)).is_sorted());
}

#[test]
fn the_runtime_hands_out_every_file_of_its_own() {
    let mut pending = list(Path::new(RUNTIME_SOURCE));
    while let Some(name) = pending.pop() {
        let path = Path::new(RUNTIME_SOURCE).join(&name);
        if path.is_dir() {
            pending.extend(list(&path).iter().map(|inner| format!("{name}/{inner}")));
        } else if name.ends_with(".rs") {
            assert!(embed::file(&name).is_some(), "add {name} to sprd-runtime/src/embed.rs");
        }
    }
}

/// Embedding indents the runtime's lines, which would change such a string.
#[test]
fn no_string_in_the_runtime_holds_a_line_break() {
    for (name, text) in embed::FILES {
        let mut pending: Vec<TokenTree> =
            text.parse::<TokenStream>().unwrap().into_iter().collect();
        while let Some(tree) = pending.pop() {
            match tree {
                TokenTree::Group(group) => pending.extend(group.stream()),
                other => assert!(
                    !other.to_string().replace("\\\n", "").contains('\n'),
                    "{name}: {other}"
                ),
            }
        }
    }
}
