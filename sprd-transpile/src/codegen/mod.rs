//! Rust for a SPREADSHEET program.

use proc_macro2::TokenStream;
use quote::quote;
use sprd_runtime::number::Style;
use sprd_runtime::syntax::Sheet;

/// Items for a module of their own, among them `pub static PROGRAM`. `runtime` is a path to the runtime.
pub fn program(sheet: &Sheet<'_>, style: Style, runtime: &TokenStream) -> TokenStream {
    let source = sheet.source;
    let style = if style == Style::Reference { quote!(Reference) } else { quote!(Default) };
    quote! {
        use #runtime::compiled::*;
        pub static PROGRAM: Program = Program {
            source: #source,
            style: Style::#style,
            extra_slots: [Table(""), Table("")],
            lanes: &[],
            cells: &[],
            fused: &[],
        };
    }
}
