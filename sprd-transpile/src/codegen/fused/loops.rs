//! The function that runs a sweep's loops. Its arrays are parameters, so that the compiler knows them not to overlap.

use proc_macro2::TokenStream;
use quote::quote;
use sprd_optimiser::index::{CursorId, SweepId};
use sprd_optimiser::ir::Block;
use sprd_optimiser::plan::kernel::Kernel;

use super::expression::rust_type;
use super::printer::{Cursor, Printer, Shared};
use super::sweeps::{HEADER, Usage, arrays, row_width};
use crate::codegen::literal;

/// The statements before a loop's body. Elements are copied before their array is borrowed.
#[derive(Default)]
struct SetUp {
    carried: TokenStream,
    slices: TokenStream,
    /// Those with which an iteration starts. A load within a branch would keep the loop from being vectorised.
    loads: TokenStream,
}

/// It says whether all guards held.
pub(super) fn function(shared: &mut Shared<'_>, id: SweepId) -> TokenStream {
    let storage = shared.storage;
    let sweep = &storage.plan.sweeps[id];
    let loops = &storage.version.loops[id];
    let mut printer = Printer::new(shared, &loops.variables, loops.kernels.iter().flatten());

    let mut parameters = Vec::new();
    for (array, is_written) in arrays(sweep, loops) {
        let name = storage.variable(array);
        let mutability = is_written.then(|| quote!(mut));
        let ty = storage.rust_type(array);
        parameters.push(quote!(#name: &#mutability [#ty]));
    }
    for &parameter in &loops.parameters {
        let name = printer.declare(parameter);
        let ty = rust_type(loops.variables[parameter].ty);
        parameters.push(quote!(#name: #ty));
    }

    let kernels = sweep.kernels.iter().zip(&loops.kernels);
    let kernels: Vec<TokenStream> =
        kernels.map(|(kernel, body)| printer.kernel(kernel, body)).collect();
    let segment = match &kernels[..] {
        [only] => only.clone(),
        _ => {
            let numbers = (0..kernels.len()).map(literal::index);
            quote!(match segment[0] { #(#numbers => { #kernels })* _ => return None })
        }
    };
    let (declaration, result) = match loops.kernels.iter().any(|body| Usage::of(body).has_guard) {
        true => (Some(quote!(let mut is_valid = true;)), quote!(is_valid)),
        false => (None, quote!(true)),
    };
    let name = &storage.sweeps[id].function;
    let constants = printer.constants();
    let width = literal::index(row_width(sweep));
    let first = storage.cells.analysis.coord(sweep.cells[0]);
    let comment = literal::comment(&format!(
        "Computes {} cells in loops, from {first} on, and says whether their guards held.",
        sweep.cells.len()
    ));
    quote! {
        #comment
        #[inline(never)]
        fn #name(fused: &Fused<'_>, segments: &[i64], #(#parameters),*) -> Option<bool> {
            #constants
            #declaration
            for segment in segments.chunks_exact(#width) {
                let iterations = segment[1] as usize;
                #segment
            }
            Some(#result)
        }
    }
}

impl Printer<'_, '_> {
    fn kernel(&mut self, kernel: &Kernel, body: &Block) -> TokenStream {
        let outer_names = self.scope.len();
        let usage = Usage::of(body);
        let mut set_up = SetUp::default();
        let cursors =
            kernel.cursors.entries().map(|(id, _)| self.cursor(kernel, id, &usage, &mut set_up));
        self.cursors = cursors.collect();
        let body = self.block(body);
        self.scope.release(outer_names);
        let SetUp { carried, slices, loads } = set_up;
        quote!(#carried #slices for iteration in 0..iterations { #loads #body })
    }

    /// A cursor that moves by 1 gets a slice, which needs no checks of bounds.
    fn cursor(
        &mut self,
        kernel: &Kernel,
        id: CursorId,
        usage: &Usage,
        set_up: &mut SetUp,
    ) -> Cursor {
        let cursor = kernel.cursors[id];
        let column = literal::index(HEADER + usize::from(id));
        let start = quote!(segment[#column]);
        let stride = literal::whole(cursor.stride);
        let index = match cursor.stride {
            0 => start.clone(),
            1 => quote!((#start + iteration as i64)),
            _ => quote!((#start + iteration as i64 * #stride)),
        };
        if !usage.used.contains(&id) && !usage.carried.contains(&id) {
            return Cursor { index, element: TokenStream::new() };
        }
        let array = self.storage.variable(cursor.array);
        if usage.carried.contains(&id) {
            let name = self.scope.fresh("carried");
            set_up.carried.extend(quote!(let mut #name = #array[#start as usize];));
            return Cursor { index, element: quote!(#name) };
        }
        let is_in_array = |&other: &CursorId| kernel.cursors[other].array == cursor.array;
        let is_written = usage.written.iter().any(is_in_array);
        let is_shared = usage.used.iter().copied().filter(is_in_array).count() > 1;
        if cursor.stride != 1 || (is_written && is_shared) {
            return Cursor { element: quote!(#array[#index as usize]), index };
        }
        let name = self.scope.fresh("stretch");
        let mutability = is_written.then(|| quote!(mut));
        set_up
            .slices
            .extend(quote!(let #name = &#mutability #array[#start as usize..][..iterations];));
        if is_written || self.storage.representation(cursor.array).form.needs_drop() {
            return Cursor { index, element: quote!(#name[iteration]) };
        }
        let element = self.scope.fresh("element");
        set_up.loads.extend(quote!(let #element = #name[iteration];));
        Cursor { index, element: quote!(#element) }
    }
}
