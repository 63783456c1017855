//! What the macros and `sprd::build` share: a program as an expression in another crate, and reading its file.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;
use sprd_analysis::{Analysis, lint};
use sprd_runtime::limits::Limits;
use sprd_runtime::number::Style;
use sprd_runtime::syntax::Sheet;

use crate::{codegen, recalculation};

/// One of `check`'s warnings.
pub struct Lint {
    /// The bytes of source at fault.
    pub span: Range<usize>,
    pub cause: String,
    pub help: String,
}

/// A constant expression of type `sprd::Program`. `root` is the path of the `sprd` crate.
pub fn expression(sheet: &Sheet<'_>, style: Style, root: &TokenStream) -> TokenStream {
    let analysis = Analysis::of(sheet, style);
    let items = codegen::analysed_program(sheet, &analysis, &quote!(#root::__private::runtime));
    let blocks = recalculation::items(&analysis, &quote!(#root::__private::recalculation));
    quote! {{
        // Lints that a crate may opt into, and that fire on a file from a build script.
        #[allow(trivial_casts, trivial_numeric_casts, unreachable_pub, unused_qualifications, unused_results)]
        mod sheet {
            #items
            // The code follows the sheet, which may well compute what it never uses, or compare a value with itself.
            #[allow(unused, invalid_nan_comparisons, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            pub mod blocks { #blocks }
        }
        static COMPILED: #root::__private::Compiled = #root::__private::Compiled::new(&sheet::PROGRAM, &sheet::blocks::TABLES);
        #root::__private::program(&COMPILED)
    }}
}

/// What `check` warns of beyond the parser's warnings.
pub fn lints(sheet: &Sheet<'_>, style: Style) -> Vec<Lint> {
    let describe = |warning: lint::Warning| {
        let likewise = match warning.repeats {
            0 => String::new(),
            1 => ", and likewise in 1 more cell with this formula".to_owned(),
            repeats => format!(", and likewise in {repeats} more cells with this formula"),
        };
        Lint { span: warning.span, cause: warning.cause + &likewise, help: warning.help }
    };
    lint::check_embedded(sheet, &Analysis::of(sheet, style)).into_iter().map(describe).collect()
}

/// The bytes of a source file, which may be endless.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(Limits::DEFAULT_SOURCE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > Limits::DEFAULT_SOURCE {
        let cause = format!("it is larger than the limit of {} MiB", Limits::DEFAULT_SOURCE >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
    }
    Ok(bytes)
}

/// `text` as tokens, if it is a path such as `::sprd`.
pub fn path(text: &str) -> Option<TokenStream> {
    let is_name = |name: &str| {
        name.starts_with(|first: char| !first.is_numeric())
            && name.chars().all(|it| it == '_' || it.is_alphanumeric())
    };
    let is_path = text.strip_prefix("::").unwrap_or(text).split("::").all(is_name);
    is_path.then(|| text.parse().ok()).flatten()
}
