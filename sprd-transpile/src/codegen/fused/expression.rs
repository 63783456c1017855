//! The Rust for one node.

use proc_macro2::TokenStream;
use quote::quote;

use super::schedule::Scheduler;
use super::storage::Storage;
use crate::codegen::literal;
use sprd_optimiser::dag::{Dag, Field, Node, NodeType, Op};

/// A join that is compiled in place is quicker, but takes rustc long. Only so many parts of a version get one.
const MAX_INLINE_PARTS: usize = 64;

pub(super) fn rust_type(ty: NodeType) -> TokenStream {
    match ty {
        NodeType::Bool => quote!(bool),
        NodeType::Whole => quote!(i64),
        NodeType::Real => quote!(f64),
        NodeType::Text => quote!(&Text),
        NodeType::Value => quote!(&Value),
        NodeType::Found => quote!(Maybe<_>),
    }
}

/// The nodes that [`part`] needs for a string.
pub(super) fn part_input(dag: &Dag, text: Node) -> Option<Node> {
    match dag[text].op {
        Op::Letter | Op::Show if dag.as_text(text).is_none() => Some(dag[text].operands[0]),
        _ => Some(text).filter(|_| dag.as_text(text).is_none()),
    }
}

/// A string as a piece of another or of the output, for which it need not be built.
pub(super) fn part(scheduler: &mut Scheduler<'_, '_>, text: Node) -> TokenStream {
    let dag = scheduler.dag;
    let Some(input) = part_input(dag, text) else {
        let constant = dag.as_text(text).unwrap_or_default();
        return quote!(Part::Str(#constant));
    };
    let atom = scheduler.atom(input);
    match (&dag[text].op, dag[input].ty) {
        (Op::Letter, _) => quote!(Part::Letter(#atom)),
        (_, NodeType::Whole) => quote!(Part::Whole(#atom)),
        (_, NodeType::Real) => quote!(Part::Real(#atom)),
        (_, NodeType::Value) => quote!(Part::Value(#atom)),
        _ => quote!(Part::Text(#atom)),
    }
}

/// The nodes that a node's expression names.
pub(super) fn inputs(dag: &Dag, node: Node) -> Vec<Node> {
    match dag[node].op {
        Op::Join => dag[node].operands.iter().filter_map(|&text| part_input(dag, text)).collect(),
        _ => dag[node].operands.clone(),
    }
}

/// Whether a node's expression is plain enough to stand inside another. A choice of integer literals needs a type.
pub(super) fn may_be_inlined(dag: &Dag, node: Node) -> bool {
    let term = &dag[node];
    match term.op {
        Op::Select => {
            term.ty == NodeType::Bool
                || term.operands[1..].iter().map(|&arm| dag.as_whole(arm)).eq([Some(1), Some(0)])
        }
        Op::Parses(_) => false,
        _ => matches!(term.ty, NodeType::Bool | NodeType::Whole | NodeType::Real),
    }
}

/// For any node but a choice. A string or a boxed value is owned, unless it is [`Op::UnboxText`].
pub(super) fn expression(scheduler: &mut Scheduler<'_, '_>, node: Node) -> TokenStream {
    let (dag, give_up) = (scheduler.dag, scheduler.names.give_up.clone());
    let term = &dag[node];
    let fallible =
        |call: TokenStream| quote!(match #call { Some(built) => built, None => #give_up });
    if let Op::Join | Op::Show = term.op {
        let parts: Vec<TokenStream> =
            dag.parts(node).into_iter().map(|text| part(scheduler, text)).collect();
        scheduler.names.joined_parts += parts.len();
        let is_inline = scheduler.names.joined_parts <= MAX_INLINE_PARTS;
        return fallible(if is_inline {
            quote!(fused.join([#(#parts),*]))
        } else {
            quote!(fused.join_any(&[#(#parts),*]))
        });
    }
    let atoms = scheduler.atoms(&term.operands);
    let (a, b, c) = (atoms.first(), atoms.get(1), atoms.get(2));
    let ty = term.operands.first().map(|&operand| dag[operand].ty);
    match &term.op {
        Op::Load(load) => {
            let stored = scheduler.names.load(load);
            quote!(Clone::clone(#stored))
        }
        Op::Index(cursor) => scheduler.names.cursors[*cursor].index.clone(),
        Op::Not => quote!(!#a),
        Op::Equal => quote!(#a == #b),
        Op::Less => quote!(#a < #b),
        Op::LessOrEqual => quote!(#a <= #b),
        Op::Same if ty == Some(NodeType::Real) => quote!(number::same(#a, #b)),
        Op::Same if ty == Some(NodeType::Value) => quote!(Value::same(#a, #b)),
        Op::Same => quote!(#a == #b),
        Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder | Op::Abs | Op::Sign
            if term.ty == NodeType::Whole =>
        {
            on_wholes(dag, node, &atoms)
        }
        Op::Add => quote!(#a + #b),
        Op::Subtract => quote!(#a - #b),
        Op::Multiply => quote!(#a * #b),
        Op::Divide => quote!(#a / #b),
        Op::Remainder => quote!(arithmetic::remainder(#a, #b)),
        Op::Pow => quote!(arithmetic::pow(#a, #b)),
        Op::Abs => quote!(f64::abs(#a)),
        Op::Sign => quote!(arithmetic::sign(#a)),
        Op::ToReal => quote!(#a as f64),
        Op::ToWhole => quote!(#a as i64),
        Op::Assume(_) => quote!(#a),
        Op::ProductFits => quote!(arithmetic::product_fits(#a, #b)),
        Op::Letter => quote!(letters::text(#a)),
        Op::Code => quote!(letters::code(#a)),
        Op::CodeAt => match scheduler.names.ascii(&dag[term.operands[0]].op) {
            Some(ascii) => quote!(letters::code_in(#ascii, #a, #b)),
            None => quote!(letters::code_at(#a, #b)),
        },
        Op::Slice => fallible(quote!(fused.slice(#a, #b, #c))),
        Op::Chars => quote!(Text::chars(#a) as i64),
        Op::Bytes => quote!(Text::len(#a) as i64),
        Op::Parses(writer) => {
            let writer = literal::index(*writer);
            quote!(fused.parse(#writer, #a).is_some())
        }
        Op::Box => boxed(dag, &term.operands, &atoms),
        Op::Is(kind) => {
            let kind = literal::variant(kind);
            quote!(Value::kind(#a) == Kind::#kind)
        }
        Op::IsTrue => quote!(Value::is_true(#a)),
        Op::UnboxNumber(field @ Field::Component(_)) => {
            Storage::field(&quote!(Value::as_tuple(#a).unwrap_or_default()), false, *field)
        }
        Op::UnboxNumber(_) => quote!(Value::as_number(#a).unwrap_or_default()),
        Op::UnboxText => quote!(Value::as_text(#a).unwrap_or(&no_text)),
        Op::Apply(operator) => {
            let operator = literal::operator(*operator);
            fallible(quote!(fused.apply(#operator, &[#(#atoms),*])))
        }
        Op::Find(lane, ty) => {
            let (lane, method) = (
                literal::index(*lane),
                if *ty == NodeType::Whole { quote!(whole) } else { quote!(real) },
            );
            quote!(fused.lane(#lane).#method(#a))
        }
        Op::FindNumber => quote!(letters::number(#a)),
        Op::FoundPresent => quote!(#a.present),
        Op::FoundNumber(_) => quote!(#a.value),
        Op::LaneValue(lane) => {
            let lane = literal::index(*lane);
            quote!(fused.lane(#lane).value(#a))
        }
        op => unreachable!("{op:?} has no expression of its own"),
    }
}

fn on_wholes(dag: &Dag, node: Node, atoms: &[TokenStream]) -> TokenStream {
    let (term, a, b) = (&dag[node], &atoms[0], atoms.get(1));
    let divisor = term
        .operands
        .get(1)
        .and_then(|&divisor| dag.as_whole(divisor))
        .filter(|&divisor| divisor > 0);
    let bits = divisor
        .filter(|divisor| divisor.count_ones() == 1)
        .map(|divisor| literal::whole(divisor.ilog2().into()));
    let is_natural = dag[term.operands[0]].interval.low >= 0;
    // A literal has no type to find a method by.
    let is_literal = dag.is_constant(dag.bare(term.operands[0]));
    let call = |method: TokenStream| {
        if is_literal { quote!(i64::#method(#(#atoms),*)) } else { quote!(#a.#method(#b)) }
    };
    match (&term.op, divisor, bits) {
        (Op::Add, ..) => call(quote!(wrapping_add)),
        (Op::Subtract, ..) => call(quote!(wrapping_sub)),
        (Op::Multiply, ..) => call(quote!(wrapping_mul)),
        (Op::Abs, ..) => call(quote!(wrapping_abs)),
        (Op::Sign, ..) => call(quote!(signum)),
        (Op::Divide, _, Some(bits)) => quote!(#a >> #bits),
        (Op::Divide, Some(_), _) if is_natural => quote!((#a as u64 / #b as u64) as i64),
        (Op::Divide, Some(_), _) => call(quote!(div_euclid)),
        (Op::Divide, ..) => quote!(arithmetic::whole_quotient(#a, #b)),
        (_, Some(divisor), Some(_)) => {
            let mask = literal::whole(divisor - 1);
            quote!(#a & #mask)
        }
        (_, Some(_), _) if is_natural => quote!((#a as u64 % #b as u64) as i64),
        (_, Some(_), _) => call(quote!(rem_euclid)),
        _ => quote!(arithmetic::whole_remainder(#a, #b)),
    }
}

/// An owned `Value` of the nodes of a form.
pub(super) fn boxed(dag: &Dag, nodes: &[Node], atoms: &[TokenStream]) -> TokenStream {
    let number = |at: usize| {
        let atom = &atoms[at];
        if dag[nodes[at]].ty == NodeType::Whole { quote!(#atom as f64) } else { quote!(#atom) }
    };
    match (nodes.first().map(|&node| dag[node].ty), atoms) {
        (_, []) => quote!(Value::None),
        (Some(NodeType::Text), [text]) => quote!(Value::Text(Clone::clone(#text))),
        (Some(NodeType::Value), [value]) => quote!(Clone::clone(#value)),
        (_, [_]) => {
            let number = number(0);
            quote!(Value::Number(#number))
        }
        _ => {
            let [x, y] = [0, 1].map(number);
            quote!(Value::Tuple(#x, #y))
        }
    }
}
