//! Rust for a SPREADSHEET program: a function for each cell, fused ticks, and the tables that tie them to the runtime.

pub(crate) mod budget;
mod function;
mod fused;
pub(crate) mod literal;
pub(crate) mod table;

use proc_macro2::TokenStream;
use quote::quote;
use sprd_runtime::compiled::VERSION;
use sprd_runtime::grid::DeclaredLane;
use sprd_runtime::number::Style;
use sprd_runtime::syntax::Sheet;

use self::budget::Verdict;
use self::literal::Texts;
use sprd_analysis::Analysis;
use sprd_analysis::families::Family;
use sprd_optimiser::Fusion;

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
    let verdicts = budget::allot(analysis, &families);
    let compiled =
        families.iter().zip(verdicts).filter(|(_, verdict)| *verdict == Verdict::Compiled);
    let (functions, cells): (Vec<_>, Vec<_>) =
        compiled.map(|(family, _)| cell_function(sheet, analysis, family, &mut texts)).unzip();
    let versions = Fusion::of(analysis, &families).map(|fusion| {
        fusion
            .versions
            .iter()
            .map(|version| fused::version(analysis, &fusion.plan, version, &mut texts))
            .collect::<Vec<_>>()
    });
    let (fused_items, fused): (Vec<_>, Vec<_>) = versions.into_iter().flatten().unzip();

    let (source, texts) = (literal::lines(sheet.source), texts.texts);
    let style = literal::variant(analysis.context().style);
    let extras = &analysis.slots().coords()[sheet.entries.len()..];
    let (xs, ys) =
        (table::table(extras.iter().map(|at| at.x)), table::table(extras.iter().map(|at| at.y)));
    let lanes = analysis.lanes().iter().map(lane);
    quote! {
        pub use self::cells::PROGRAM;

        // The code follows the sheet, which may well compute what it never uses, or compare a value with itself.
        #[allow(unused, overflowing_literals, invalid_nan_comparisons, rustdoc::all, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod cells {
            use super::rt::*;

            #(#functions)*

            #(#fused_items)*

            pub static PROGRAM: Program = Program {
                source: #source,
                style: Style::#style,
                extra_slots: [#xs, #ys],
                literals: &[#(#texts),*],
                lanes: &[#(#lanes),*],
                cells: &[#(#cells),*],
                fused: &[#(#fused),*],
            };
        }

        use #runtime::compiled as rt;
        const _: () = rt::require_version(#VERSION);
    }
}

/// The function of a family, and its entry in the program's table.
fn cell_function(
    sheet: &Sheet<'_>,
    analysis: &Analysis,
    family: &Family,
    texts: &mut Texts,
) -> (TokenStream, TokenStream) {
    let entry = &sheet.entries[family.members[0]];
    let name = literal::name(&entry.cell.marker().letter().to_lowercase().to_string(), entry.coord);
    let line = literal::comment(&sheet.source[entry.line.clone()]);
    let others = (family.members.len() > 1)
        .then(|| literal::comment(&format!("and {} like it", family.members.len() - 1)));
    let function::Function { body, arguments } = function::function(analysis, family, texts);
    let slots = table::indices(family.members.iter().copied());
    (
        quote!(#line #others fn #name(tick: &mut Tick<'_>, cell: &Native) -> Option<()> { #body }),
        quote!(Cells { function: #name, slots: #slots, arguments: &[#(#arguments),*] }),
    )
}

fn lane(lane: &DeclaredLane) -> TokenStream {
    let (axis, number) = (literal::variant(lane.line.axis), literal::whole(lane.line.number));
    let reserved = lane.reserved.as_ref().map_or(quote!(None), |stretch| {
        let (first, last) = (literal::whole(*stretch.start()), literal::whole(*stretch.end()));
        quote!(Some(#first..=#last))
    });
    quote!(DeclaredLane { line: Line { axis: Axis::#axis, number: #number }, reserved: #reserved })
}
