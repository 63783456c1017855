//! Integers, as generated code spells them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use sprd_runtime::compiled::{MAX_EXACT, MAX_STORED};

use crate::codegen::literal;

/// An integer, by its name if it is a limit.
pub(super) fn whole(whole: i64) -> TokenStream {
    let sign = (whole < 0).then(|| quote!(-));
    match whole.checked_abs() {
        Some(i64::MAX) => quote!(#sign i64::MAX),
        None => quote!(i64::MIN),
        Some(MAX_EXACT) => quote!(#sign MAX_EXACT),
        Some(MAX_STORED) => quote!(#sign MAX_STORED),
        _ => literal::whole(whole).into_token_stream(),
    }
}
