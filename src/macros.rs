//! Wrappers that tell the procedural macros where this crate is, under whatever name the caller has it.

/// Compiles a SPREADSHEET program into a [`Program`](crate::Program).
///
/// ```
/// let countdown = sprd::sprd! {
///     warnings = on;
///     V(1,0): 3                                       // the counter
///     S(1,1): (0,0) <= (1,0) $ "" C "\n" +            // print it
///     S(1,2): (1,0) None (1,0) $ 1 > ? <= (1,0) $ 1 - // count down while it is above 1
/// };
/// assert_eq!(countdown.run_with_input("")?, "3\n2\n1\n");
/// # Ok::<(), sprd::Error>(())
/// ```
///
/// The cells mean what they mean in a file: one stands on each line, and `3 -2` is not `3 - 2`. The result is a constant,
/// so it can be a `static`.
///
/// # The string form
///
/// Rust's lexer sees the cells first. It refuses `£`, `≤` and `≥` (write `sign`, `le` and `ge`), single quotes around
/// anything but one character, a word that touches a `#` or a quote, and escapes that Rust lacks, and it takes `/*` for a
/// comment. In the body of a `macro_rules!`, `$` belongs to Rust. A string literal carries all of these:
///
/// ```
/// let signs = sprd::sprd!(r"V(0,0): (-5,3) £ '' C ' \u2713' +");
/// assert_eq!(signs.run_with_input("")?, "(-1,1) ✓");
/// # Ok::<(), sprd::Error>(())
/// ```
///
/// # The number style
///
/// `style = reference` chooses [`Style::Reference`](crate::Style::Reference), before cells or after a string.
///
/// ```
/// let cells = sprd::sprd! {
///     style = reference;
///     V(0,0): 1 2 +
/// };
/// let string = sprd::sprd!("V(0,0): 1 2 +", style = reference);
/// assert_eq!(cells.run_with_input("")?, "3.0");
/// assert_eq!(string.run_with_input("")?, "3.0");
/// # Ok::<(), sprd::Error>(())
/// ```
///
/// # Warnings
///
/// `warnings = on` reports all that `sprd-transpile check` would, such as a read of a cell that nothing defines. It is written
/// as the style is. The warnings come at their tokens, under the lint `deprecated`. A sheet that has labels and prints nothing is
/// taken to be read by its host, so it needs no output.
///
/// ```compile_fail
/// #![deny(deprecated)]
/// let doubled = sprd::sprd! {
///     warnings = on;
///     V(1,0): 21
///     V(0,0): (0,1) $ 2 * // no line defines (0,1)
/// };
/// ```
///
/// # Mistakes
///
/// A mistake in the program is a compile error at its token.
///
/// ```compile_fail
/// let sum = sprd::sprd! {
///     V(0,0): 1 + 2 // `+` takes 2 operands, but has 1
/// };
/// ```
#[macro_export]
macro_rules! sprd {
    ($($program:tt)*) => {
        $crate::__private::macros::sprd!($crate $($program)*)
    };
}

/// Compiles the SPREADSHEET program in a file into a [`Program`](crate::Program).
///
/// The path is relative to the Rust file that holds it, as for [`include_str!`]. Editing the program rebuilds the crate.
///
/// ```standalone_crate
/// static GCD: sprd::Program = sprd::include_sprd!("../examples/embedded/gcd.sprd");
/// assert_eq!(GCD.run_with_input("84\n36\n")?, "12\n");
///
/// let in_reference_style = sprd::include_sprd!("../examples/embedded/gcd.sprd", style = reference);
/// assert_eq!(in_reference_style.run_with_input("84\n36\n")?, "12.0\n");
/// # Ok::<(), sprd::Error>(())
/// ```
#[macro_export]
macro_rules! include_sprd {
    ($($arguments:tt)*) => {
        $crate::__private::macros::include_sprd!($crate $($arguments)*)
    };
}
