//! Rust for a SPREADSHEET program: a function for each cell, fused ticks, and the tables that tie them to the runtime.

pub(crate) mod budget;
mod function;
mod fused;
pub(crate) mod literal;
mod names;
pub(crate) mod table;

use proc_macro2::TokenStream;
use quote::quote;
use sprd_runtime::compiled::VERSION;
use sprd_runtime::grid::DeclaredLane;
use sprd_runtime::number::Style;
use sprd_runtime::syntax::Sheet;

use self::budget::Verdict;
use self::literal::Texts;
use self::names::{Cells, Scope};
use sprd_analysis::Analysis;
use sprd_analysis::families::Family;
use sprd_optimiser::Fusion;

/// Functions, and their entry in one of the program's tables.
struct Item {
    code: TokenStream,
    entry: TokenStream,
}

/// Items for a module of their own, among them `pub static PROGRAM`. `runtime` is a path to the runtime.
pub fn program(sheet: &Sheet<'_>, style: Style, runtime: &TokenStream) -> TokenStream {
    analysed_program(sheet, &Analysis::of(sheet, style), runtime)
}

/// [`program`] for a caller that has the analysis already.
pub(crate) fn analysed_program(
    sheet: &Sheet<'_>,
    analysis: &Analysis,
    runtime: &TokenStream,
) -> TokenStream {
    let families = analysis.families();
    let mut texts = Texts::default();
    let cells = Cells { sheet, analysis };
    let mut names = Scope::default();
    let mut functions = Vec::new();
    for (family, verdict) in families.iter().zip(budget::allot(analysis, &families)) {
        if verdict == Verdict::Compiled {
            functions.push(cell_function(cells, family, &mut texts, &mut names));
        }
    }
    let mut versions = Vec::new();
    let fusion = Fusion::of(sheet, analysis, &families);
    let original = analysis;
    let analysis = fusion.as_ref().map_or(original, |fusion| fusion.analysis(original));
    let switches = fused::switches(analysis);
    if let Ok(fusion) = &fusion {
        let cells = Cells { sheet, analysis };
        for version in &fusion.versions {
            versions.push(fused::version(cells, &fusion.plan, version, &mut texts, &mut names));
        }
    }
    let code = versions.iter().chain(&functions).map(|item| &item.code);
    let [functions, versions] =
        [&functions, &versions].map(|items| items.iter().map(|item| &item.entry));

    let source = literal::lines(sheet.source);
    let texts = texts.texts;
    let style = literal::variant(analysis.context().style);
    let extras = &analysis.slots().coords()[sheet.entries.len()..];
    let xs = table::table(extras.iter().map(|at| at.x));
    let ys = table::table(extras.iter().map(|at| at.y));
    let unlisted = table::indices(analysis.unlisted_slots(original));
    let lanes = analysis.lanes().iter().map(lane);
    quote! {
        pub use self::cells::PROGRAM;

        // The code follows the sheet, which may well compute what it never uses, or compare a value with itself.
        #[allow(unused, overflowing_literals, invalid_nan_comparisons, rustdoc::all)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod cells {
            use super::rt::*;

            #(#code)*

            #switches

            pub static PROGRAM: Program = Program {
                source: #source,
                style: Style::#style,
                extra_slots: [#xs, #ys],
                unlisted_slots: #unlisted,
                literals: &[#(#texts),*],
                lanes: &[#(#lanes),*],
                cells: &[#(#functions),*],
                fused: &[#(#versions),*],
            };
        }

        use #runtime::compiled as rt;
        const _: () = rt::require_version(#VERSION);
    }
}

fn cell_function(cells: Cells<'_>, family: &Family, texts: &mut Texts, names: &mut Scope) -> Item {
    let first = family.members[0];
    let name = names.fresh(&cells.name(first));
    let line = cells.line(first).map(|line| literal::comment(&line));
    let others = (family.members.len() > 1)
        .then(|| literal::comment(&format!("and {} like it", family.members.len() - 1)));
    let function::Function { body, arguments } = function::function(cells, family, texts);
    let slots = table::indices(family.members.iter().copied());
    Item {
        code: quote!(#line #others fn #name(tick: &mut Tick<'_>, cell: &Native) -> Option<()> { #body }),
        entry: quote!(Cells { function: #name, slots: #slots, arguments: &[#(#arguments),*] }),
    }
}

fn lane(lane: &DeclaredLane) -> TokenStream {
    let axis = literal::variant(lane.line.axis);
    let number = literal::whole(lane.line.number);
    let reserved = lane.reserved.as_ref().map_or(quote!(None), |stretch| {
        let first = literal::whole(*stretch.start());
        let last = literal::whole(*stretch.end());
        quote!(Some(#first..=#last))
    });
    quote!(DeclaredLane { line: Line { axis: Axis::#axis, number: #number }, reserved: #reserved })
}
