//! Prints a version of the fused tick: a function that loads its registers, runs ticks, and stores the registers back.

mod expression;
mod integer;
mod loops;
mod operation;
mod printer;
mod statement;
mod storage;
mod sweeps;

use proc_macro2::TokenStream;
use quote::quote;
use sprd_analysis::Analysis;
use sprd_analysis::switches::Pattern;
use sprd_optimiser::plan::Plan;
use sprd_optimiser::{Tier, Version};
use sprd_runtime::compiled::{Assumption, Holds, Rectangle};

use self::printer::{Printer, Shared};
use self::storage::Storage;
use super::literal::{self, Texts};
use super::names::{Cells, Scope};
use super::{Item, table};

/// `functions` has the names of the module's functions.
pub(super) fn version(
    cells: Cells<'_>,
    plan: &Plan,
    version: &Version,
    texts: &mut Texts,
    functions: &mut Scope,
) -> Item {
    let tier = version.tier;
    let name = functions.fresh(&format!("{tier}_ticks"));
    let storage = Storage::new(cells, plan, version, functions);
    let mut shared = Shared { storage: &storage, texts, joined_parts: 0 };
    let sweeps: TokenStream =
        plan.sweeps.entries().map(|(sweep, _)| loops::function(&mut shared, sweep)).collect();

    let mut printer = Printer::new(&mut shared, &version.tick.variables, &version.tick.body);
    let tick = printer.block(&version.tick.body);
    let constants = printer.constants();
    let load = storage.load();
    let store = storage.store();
    let store_function = storage.store_function();
    let comment = literal::comment(match tier {
        Tier::Optimistic => "Runs ticks once start-up is over, with whole numbers as integers.",
        Tier::General => "Runs ticks with any values that the cells may ever hold.",
        Tier::Patched => "Runs ticks after a computed write has replaced some of the cells.",
    });
    let code = quote! {
        #comment
        fn #name(fused: &mut Fused<'_>, budget: u64) -> Option<u64> {
            #load
            #constants
            let ticks = fused.repeat(budget, #[inline(always)] |fused| { #tick });
            #store
            Some(ticks)
        }

        #store_function
        #sweeps
    };

    let assumed = &version.assumptions;
    let of_slot = |slot| assumed.slots.get(&slot).copied().unwrap_or(Assumption::Nothing) as i64;
    let slots = table::table((0..cells.analysis.len()).map(of_slot));
    let longest_string = literal::whole(assumed.longest_string);
    let of_lane = |lane: usize| assumed.lanes.get(&lane.into()).unwrap_or(&Holds::Anything);
    let lanes = (0..cells.analysis.lanes().len()).map(of_lane).map(literal::variant);
    let switches =
        if cells.analysis.switches().is_empty() { quote!(&[]) } else { quote!(SWITCHES) };
    let area = assumed.area.map_or(quote!(None), |holds| {
        let holds = literal::variant(holds);
        let reserved = cells.analysis.reserved_rectangles().into_iter().map(rectangle);
        quote!(Some(Area { holds: Holds::#holds, reserved: &[#(#reserved),*] }))
    });
    let entry = quote! {
        FusedTick { function: #name, slots: #slots, longest_string: #longest_string, lanes: &[#(Holds::#lanes),*], area: #area, switches: #switches }
    };
    Item { code, entry }
}

fn rectangle(rectangle: Rectangle) -> TokenStream {
    let [least, most] = [rectangle.least, rectangle.most].map(|corner| {
        let [x, y] = [corner.x, corner.y].map(integer::whole);
        quote!(Coord { x: #x, y: #y })
    });
    quote!(Rectangle { least: #least, most: #most })
}

/// The table of the cells that F switches among variants, if there are any.
pub(super) fn switches(analysis: &Analysis) -> Option<TokenStream> {
    let entries = analysis.switches().iter().map(|(&slot, switch)| {
        let variants = switch.variants.iter().map(|pattern| {
            let line = pattern.as_ref().map(|it| it.example().line(analysis.coord(slot)).to_string());
            let line = line.unwrap_or_default();
            let holes = pattern.iter().flat_map(Pattern::holes).map(literal::index);
            quote!(Variant { line: #line, holes: &[#(#holes),*] })
        });
        let is_addressed = analysis.addressed_switch(slot).is_some();
        let [slot, first_part, holes] = [slot, switch.parts.start, switch.parts.len() - 1].map(literal::index);
        quote!(Switch { slot: #slot, first_part: #first_part, holes: #holes, is_addressed: #is_addressed, variants: &[#(#variants),*] })
    });
    (!analysis.switches().is_empty()).then(|| quote!(const SWITCHES: &[Switch] = &[#(#entries),*];))
}
