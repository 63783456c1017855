//! EcoSL programs inside Rust. It needs the feature `ecosl`.
//!
//! [`ecosl!`](crate::ecosl!) and [`include_ecosl!`](crate::include_ecosl!) give a compiled [`Program`], and
//! [`Program::parse`] an interpreted one. A [`Job`] is one run, with its files and options.

pub use sprd_ecosl::{
    DateOrder, DecimalMark, Delimiter, Encoding, Error, Graph, Job, Message, Outcome, Program,
};

/// Compiles an EcoSL program into an [`ecosl::Program`](Program). It needs the feature `ecosl`.
///
/// ```
/// static TOTALS: sprd::ecosl::Program = sprd::ecosl! {
///     for (kind = unique(column("kind")))
///         conout(kind, ": ", sumif(column("kind"), kind, column("mm")));
/// };
/// assert_eq!(TOTALS.run_with_csv("kind;mm\nfog;0,5\nrain;4\nfog;1\n")?, "fog: 1.5\nrain: 4\n");
/// # Ok::<(), sprd::ecosl::Error>(())
/// ```
///
/// Rust's lexer sees the program first, and refuses `“…”`. A string with a backslash is refused too, because EcoSL has
/// no escapes. One string literal carries any program:
///
/// ```
/// let path = sprd::ecosl!(r#"conout("C:\data", “.csv”);"#);
/// assert_eq!(path.run_with_csv("")?, "C:\\data.csv\n");
/// # Ok::<(), sprd::ecosl::Error>(())
/// ```
///
/// A mistake in the program is a compile error at its token.
///
/// ```compile_fail
/// let total = sprd::ecosl! { conout(summ(1, 2)); };
/// ```
#[macro_export]
macro_rules! ecosl {
    ($($program:tt)*) => {
        $crate::__private::macros::ecosl!($crate $($program)*)
    };
}

/// Compiles the EcoSL program in a file into an [`ecosl::Program`](Program). It needs the feature `ecosl`.
///
/// The path is relative to the Rust file that holds it, as for [`include_str!`]. Editing the program rebuilds the crate.
///
/// ```
/// let totals = sprd::include_ecosl!("../examples/ecosl/totals.ecosl");
/// assert!(totals.run_with_csv("category,amount\ntea,4\ntea,3\n")?.contains("tea"));
/// # Ok::<(), sprd::ecosl::Error>(())
/// ```
#[macro_export]
macro_rules! include_ecosl {
    ($($path:tt)*) => {
        $crate::__private::macros::include_ecosl!($crate $($path)*)
    };
}
