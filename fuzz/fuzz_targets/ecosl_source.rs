//! Any bytes give either errors that point into the source, or a program whose generated code is Rust.
#![no_main]

use libfuzzer_sys::fuzz_target;
use sprd_ecosl::syntax;
use sprd_transpile::ecosl::{self, Parsed};

fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = sprd_runtime::syntax::decode(bytes) else { return };
    let source = &*decoded.text;
    match syntax::parse(source) {
        // Formatting parses the code.
        Ok(tree) => {
            ecosl::executable(Parsed { name: "fuzz.ecosl", source, tree: &tree });
            for warning in syntax::lint(&tree) {
                assert!(source.get(warning.span.unwrap().range()).is_some());
            }
        }
        Err(errors) => {
            assert!((1..=syntax::MAX_ERRORS).contains(&errors.len()));
            for error in errors {
                assert!(source.get(error.span.unwrap().range()).is_some());
                let words = error.message + &error.help.unwrap_or_default();
                assert!(words.len() < 2000 && !words.contains(char::is_control));
            }
        }
    }
});
