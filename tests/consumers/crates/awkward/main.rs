//! A crate that knows `sprd` as `sheets`, has no prelude, reuses the prelude's names, and denies what it can.
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, future_incompatible, rust_2018_idioms, missing_docs, unreachable_pub)]
#![deny(unused_qualifications, unused_results, trivial_casts, trivial_numeric_casts)]

/// A `macro_rules!` reaches into the modules that are declared after it.
macro_rules! shadow_macros {
    ($($name:ident)*) => {$(
        #[allow(unused_macros)]
        macro_rules! $name { () => {}; }
    )*};
}
shadow_macros!(assert compile_error debug_assert format include_bytes matches panic unreachable vec);

#[allow(dead_code, non_camel_case_types)]
mod names {
    pub(crate) struct Result;
    pub(crate) struct Option;
    pub(crate) struct Vec;
    pub(crate) struct None;
    pub(crate) struct Some;
    pub(crate) struct Ok;
    pub(crate) struct String;
    pub(crate) struct Program;
    pub(crate) struct f64;
    pub(crate) struct u8;
    pub(crate) mod core {}
    pub(crate) mod std {}
    pub(crate) mod sprd {}
    pub(crate) mod sheet {}
}
#[allow(unused_imports)]
use names::{
    None, Ok, Option, Program, Result, Some, String, Vec, core, f64, sheet, sprd, std, u8,
};

static EXAMPLES: &[(::sheets::Program, &str, &str)] =
    ::std::include!(::std::concat!(::std::env!("OUT_DIR"), "/examples.rs"));

fn check(program: &::sheets::Program, input: &str, output: &str) {
    ::std::assert_eq!(program.run_with_input(input).unwrap(), output);
}

fn main() {
    let first = ::sheets::sprd! {
        I(1,0)
        V(0,0): None (1,0) $ 0 C 5 - -10 * (1,0) $ None = ?
    };
    let second = ::sheets::sprd!(r"V(0,0): 1 2 ≤");
    check(&first, "7", "-20");
    check(&first, "", "None");
    check(&second, "", "1");
    check(&::std::include!(::std::concat!(::std::env!("OUT_DIR"), "/style.rs")), "", "3.0");

    ::std::assert!(EXAMPLES.len() > 10);
    for (program, input, output) in EXAMPLES {
        check(program, input, output);
    }
    ::std::println!("ok");
}
