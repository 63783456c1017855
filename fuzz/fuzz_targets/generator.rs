//! Any program gives Rust that parses, also once it is printed, and gives the same Rust each time.
#![no_main]

use libfuzzer_sys::fuzz_target;
use quote::quote;
use sprd_fuzz::Program;
use sprd_runtime::syntax;
use sprd_transpile::{codegen, file};

fuzz_target!(|program: Program| {
    let sheet = syntax::parse(&program.source).unwrap();
    let generate = || codegen::program(&sheet, program.style, &quote!(super::sprd_runtime));
    let items = generate();
    assert!(items.to_string() == generate().to_string());
    file::format(file::format(items).parse().unwrap());
});
