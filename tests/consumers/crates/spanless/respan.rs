//! Macros that call `sprd!` with their tokens, after taking the meaning out of the spans.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};

/// Every token has the span of the whole call, as after `quote!`.
#[proc_macro]
pub fn at_call_site(cells: TokenStream) -> TokenStream {
    call(with_spans(cells, &mut |_| Span::call_site()))
}

/// The tokens went through a string.
#[proc_macro]
pub fn reparsed(cells: TokenStream) -> TokenStream {
    call(with_spans(cells, &mut |_| Span::mixed_site()).to_string().parse().unwrap())
}

/// Every token has the span of the first one with its text. So each span looks true.
#[proc_macro]
pub fn at_first_use(cells: TokenStream) -> TokenStream {
    let mut seen = std::collections::HashMap::new();
    call(with_spans(cells, &mut |token| *seen.entry(token.to_string()).or_insert(token.span())))
}

/// Every token has the span of the one before it.
#[proc_macro]
pub fn shifted(cells: TokenStream) -> TokenStream {
    let mut previous = Span::call_site();
    call(with_spans(cells, &mut |token| std::mem::replace(&mut previous, token.span())))
}

fn with_spans(tokens: TokenStream, span_of: &mut dyn FnMut(&TokenTree) -> Span) -> TokenStream {
    let respanned = tokens.into_iter().map(|mut token| {
        let span = span_of(&token);
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), with_spans(group.stream(), span_of)).into();
        }
        token.set_span(span);
        token
    });
    respanned.collect()
}

fn call(cells: TokenStream) -> TokenStream {
    let mut call: TokenStream = "::sprd::sprd!".parse().unwrap();
    call.extend([TokenTree::from(Group::new(Delimiter::Brace, cells))]);
    call
}
