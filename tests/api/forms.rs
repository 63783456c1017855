//! Tokens, strings and files mean what the same text means in a source.

use sprd::{Limits, Program, include_sprd, sprd};

use crate::{lines, output};

#[track_caller]
fn check(cases: &[(Program, &str)]) {
    for (at, (program, expected)) in cases.iter().enumerate() {
        assert_eq!(output(program), *expected, "case {at}");
    }
}

#[test]
fn a_minus_is_a_sign_only_where_it_touches_a_digit() {
    check(&[
        (sprd! { V(0,0): 20 5 - }, "15"),
        (sprd! { V(0,0): -10 }, "-10"),
        (sprd! { V(0,0): 20 5 - 10 + }, "25"),
        (sprd! { V(0,0): 20 5 -10 + + }, "15"),
        (sprd! { V(0,0): 9 2 - 5 -3 + * }, "14"),
        (sprd! { V(0,0): 9 2 -5 - 3 + * }, "90"),
        (sprd! { V(0,0): 3-2- }, "5"),
        (sprd! { V(0,0): (-1, -2.5e1) }, "(-1,-25)"),
    ]);
}

#[test]
fn tokens_that_rust_joins_or_splits_keep_their_meanings() {
    check(&[
        (sprd! { V(0,0): 1 2 3+* }, "5"),
        (sprd! { V(0,0): 1 1 2 < = }, "1"),
        (sprd! { V(0,0): 1 3 2 1>> - }, "0"),
        (sprd! { V(0,0): 1 5 3-> }, "0"),
        (sprd! { V(0,0): 2 1 1+= }, "1"),
        (sprd! { S(1,1):@@-<=(0,1)$None=~ }, "0"),
        (sprd! { V ( 0 , 0 ) : 1 2 le 1 2 ge T -3 sign * }, "(-1,0)"),
    ]);
}

#[test]
fn strings_have_the_escapes_of_the_language() {
    check(&[
        (sprd! { V(0,0): "a\012b" }, "a\nb"),
        (sprd! { V(0,0): "\x41\u{e9}\t\"\\" }, "Aé\t\"\\"),
        (sprd! { V(0,0): "  // <= /* " }, "  // <= /* "),
        (sprd! { V(0,0): 'é' '\'' + "" + }, "é'"),
        (sprd! { V(0,0): "日本語 😀 مرحبا" # }, "11"),
        (sprd!(r"V(0,0): '\u00e9\101\d' 'two words' +"), "éA\\dtwo words"),
        (sprd!("V(0,0): -2 £ 1 2 ≤ 1 2 ≥ T *"), "(-1,0)"),
        (sprd!("V(0,0): '\\u{202e}*/ }\0'"), "\u{202e}*/ }\0"),
    ]);
}

#[test]
fn comments_of_each_kind_are_skipped() {
    let program = sprd! {
        //! inner
        // plain
        /// outer
        V(1,0): 8 2 / // after a slash
        V(2,0): "ab" # /// after a hash
        /* a block
           of two lines */
        V(0,0): (1,0) $ /* within */ (2,0) $ +
        /// last
    };
    assert_eq!(output(&program), "6");
}

#[test]
fn a_comment_labels_its_cell_in_messages() {
    let endless = sprd! {
        V(1,0): 0 // the counter
        S(1,1): (1,0) <= (1,0) $ 1 +
    };
    let error = endless.with_limits(Limits::new().max_ticks(3)).run_with_input("").unwrap_err();
    assert!(error.to_string().ends_with("still changing: (1,0) [the counter]"), "{error}");
}

#[test]
fn every_form_chooses_its_style() {
    check(&[
        (sprd! { style = default; V(0,0): (1,2) }, "(1,2)"),
        (sprd! { style = reference; V(0,0): (1,2) }, "(1.0, 2.0)"),
        (sprd!("V(0,0): 3 '' C", style = reference,), "3.0"),
        (sprd!(style = reference, "V(0,0): 3"), "3.0"),
        (include_sprd!("sheets/utf8.sprd", style = reference), "-1.0é"),
        (Program::parse_with_style("V(0,0): 3", sprd::Style::Reference).unwrap(), "3.0"),
    ]);
}

#[test]
#[expect(deprecated, reason = "the warning about Windows-1252")]
fn files_are_decoded_as_on_the_command_line() {
    check(&[
        (include_sprd!("sheets/utf8.sprd"), "-1é"),
        (include_sprd!("sheets/utf16_crlf.sprd",), "-1é"),
        (include_sprd!("sheets/windows_1252_cr.sprd"), "-1é"),
    ]);
}

#[test]
fn an_empty_program_halts() {
    check(&[(sprd! {}, ""), (sprd!(""), ""), (sprd! { style = reference; }, "")]);
}

#[test]
#[expect(deprecated, reason = "the warning about the second line")]
fn the_later_of_two_lines_wins() {
    let program = sprd! {
        V(1,0): 1
        V(1,0): 2
    };
    assert_eq!(lines(&program.instance().unwrap()), ["V(1,0): 2"]);
    assert_eq!(
        program.warnings().iter().map(sprd::Warning::cell).collect::<Vec<_>>(),
        [Some((1, 0))]
    );
}

#[test]
fn macro_rules_may_hold_or_forward_the_program() {
    macro_rules! holds_a_string {
        () => {
            sprd!("V(1,0): 4\nV(0,0): (1,0) $ 1 +")
        };
    }
    macro_rules! forwards_a_fragment {
        ($source:expr, $style:ident) => {
            sprd!($source, style = $style)
        };
    }
    macro_rules! forwards_tokens {
        ($($cells:tt)*) => {
            sprd! { $($cells)* }
        };
    }
    macro_rules! adds_a_cell {
        ($dollar:tt $($expression:tt)*) => {
            sprd! {
                V(1,0): $($expression)*
                V(0,0): (1,0) $dollar 2 *
            }
        };
    }
    macro_rules! splices {
        ($a:literal, $b:tt, $x:expr) => {
            sprd! { V(0,0): 20 $a - $b + ($x, -$b) * }
        };
    }
    macro_rules! repeats {
        ($($x:tt)*) => {
            sprd! { $(V($x,0): 7 1 - 2 * -1 +)* }
        };
    }
    check(&[
        (repeats!(1 0), "11"),
        (holds_a_string!(), "5"),
        (forwards_a_fragment!("V(0,0): 1", reference), "1.0"),
        (forwards_tokens! { V(0,0): 9 2 - 5 -3 + * }, "14"),
        (forwards_tokens! { V(0,0): 9 2 -5 - 3 + * }, "90"),
        (adds_a_cell!($ 9 2 -5 - 3 + *), "180"),
        (splices!(-5, 3, -1), "(-28,-84)"),
    ]);
}
