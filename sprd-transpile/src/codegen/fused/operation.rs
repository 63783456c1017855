//! The Rust for each operation.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use sprd_optimiser::ir::{Access, Expression, ExpressionKind, NodeType, Op};
use sprd_optimiser::location::{Field, Location};
use sprd_optimiser::representation::Numeric;

use super::integer::whole;
use super::printer::Printer;
use super::storage;
use crate::codegen::literal;

/// A join that is compiled in place is quicker, but takes rustc long. Only so many parts of a version get one.
const MAX_INLINE_PARTS: usize = 64;

impl Printer<'_, '_> {
    /// `result` is the whole expression.
    pub(super) fn operation(
        &mut self,
        result: &Expression,
        op: &Op,
        operands: &[Expression],
    ) -> TokenStream {
        match (op, operands) {
            (Op::Bool(_) | Op::Not | Op::Equal | Op::Less | Op::LessOrEqual, _) => {
                self.condition(result, true)
            }
            (Op::Whole(number), _) => whole(*number),
            (Op::Real(bits), _) => literal::real(f64::from_bits(*bits)),
            (Op::Literal(text), _) => self.literal(text).into_token_stream(),
            (Op::Load(access), _) => self.load(*access, operands.first()),
            (Op::IsFilled(slot) | Op::IsOriginal(slot), _) => {
                self.storage.flag(*slot).into_token_stream()
            }
            (Op::Index(cursor), _) => self.cursors[*cursor].index.clone(),
            (Op::Join, _) => self.join(operands),
            (Op::Show, _) => self.join(std::slice::from_ref(result)),
            (Op::Box, _) => self.boxed(operands),
            (Op::Word(words), [number]) => {
                let words: Vec<_> = words.iter().map(|word| self.literal(word)).collect();
                let number = self.plain(number);
                quote!([#(&#words),*][#number as usize])
            }
            (Op::CodeAt, [text, index]) => self.code_at(text, index),
            (_, [operand]) => self.unary(result, op, operand),
            (_, [a, b]) if op.is_arithmetic() && result.ty == NodeType::Whole => {
                self.on_wholes(op, a, b, result.may_wrap)
            }
            _ => self.call(op, operands),
        }
    }

    fn unary(&mut self, result: &Expression, op: &Op, operand: &Expression) -> TokenStream {
        let is_whole = result.ty == NodeType::Whole;
        let method = match op {
            Op::Clone => quote!(clone()),
            Op::IsTrue => quote!(is_true()),
            Op::Key => quote!(key()),
            Op::UnboxNumber(Field::Component(0)) => quote!(as_tuple().unwrap_or_default().0),
            Op::UnboxNumber(Field::Component(_)) => quote!(as_tuple().unwrap_or_default().1),
            Op::UnboxNumber(_) => quote!(as_number().unwrap_or_default()),

            Op::FoundPresent => quote!(present),
            Op::FoundNumber => quote!(value),
            Op::UnboxText => {
                let no_text = self.literal("");
                quote!(as_text().unwrap_or(&#no_text))
            }
            Op::Abs | Op::Sign if is_whole => {
                let function = if *op == Op::Abs { quote!(wrapping_abs) } else { quote!(signum) };
                let number = self.plain(operand);
                return quote!(i64::#function(#number));
            }
            _ => return self.call(op, std::slice::from_ref(operand)),
        };
        let receiver = self.plain(operand);
        quote!(#receiver.#method)
    }

    fn call(&mut self, op: &Op, operands: &[Expression]) -> TokenStream {
        let all: Vec<TokenStream> = operands.iter().map(|operand| self.borrowed(operand)).collect();
        let a = all.first();
        let b = all.get(1);
        match op {
            Op::StringLimit => quote!(fused.string_room()),
            Op::Same if operands[0].ty == NodeType::Real => quote!(number::same(#a, #b)),
            Op::Same if operands[0].ty == NodeType::Value => quote!(Value::same(#a, #b)),
            Op::Same => quote!((#a == #b)),
            Op::Add => quote!((#a + #b)),
            Op::Subtract => quote!((#a - #b)),
            Op::Multiply => quote!((#a * #b)),
            Op::Divide => quote!((#a / #b)),
            Op::Remainder => quote!(arithmetic::remainder(#a, #b)),
            Op::Pow => quote!(arithmetic::pow(#a, #b)),
            Op::Abs => quote!(f64::abs(#a)),
            Op::Magnitude => quote!(arithmetic::magnitude((#a, #b))),
            Op::Component(0) => quote!(pairs::x(#a)),
            Op::Component(_) => quote!(pairs::y(#a)),
            Op::Match(table) => {
                let keys = table.entries.keys().map(|&key| literal::whole(key));
                let results = table.entries.values().map(|&result| whole(result));
                let default = proc_macro2::Literal::i64_suffixed(table.default);
                quote!((match #a { #(#keys => #results,)* _ => #default }))
            }
            Op::Sign => quote!(arithmetic::sign(#a)),
            Op::ToReal => quote!((#a as f64)),
            Op::ToWhole => quote!((#a as i64)),
            Op::ProductFits => quote!(arithmetic::product_fits(#a, #b)),
            Op::Letter => quote!(letters::text(#a)),
            Op::Code => quote!(letters::code(#a)),
            Op::Chars => quote!(letters::count(#a)),
            Op::Bytes => quote!(letters::bytes(#a)),
            Op::FindNumber if b.is_none() => quote!(letters::number(#a)),
            Op::FindNumber => quote!(letters::number_in(#(#all),*)),
            Op::Slice => quote!(fused.slice(#(#all),*)?),
            Op::Repeat => quote!(fused.repeat_text(#a, #b)?),
            Op::Parses(writer) => {
                let writer = literal::index(*writer);
                quote!(fused.parse(#writer, #a).is_some())
            }
            Op::Is(kind) => {
                let kind = literal::variant(kind);
                quote!((Value::kind(#a) == Kind::#kind))
            }
            Op::Apply(operator) => {
                let operator = literal::operator(*operator);
                quote!(fused.apply(#operator, &[#(#all),*])?)
            }
            Op::Find(Location::Lane(lane), element) => {
                let lane = literal::index((*lane).into());
                let method = format_ident!("{}", format!("{element:?}").to_lowercase());
                quote!(fused.lane(#lane).#method(#a))
            }
            Op::Find(_, element) => {
                let method = format_ident!("{}_at", format!("{element:?}").to_lowercase());
                let hint = self.hint(&all);
                quote!(fused.#method(#hint, #a, #b))
            }
            Op::IsReadable => quote!(fused.is_readable(#a, #b)),
            Op::IsWritable => quote!(fused.is_writable(#a, #b)),
            Op::AreDistinct => {
                let writes = all.chunks(3).map(|write| quote!((#(#write),*)));
                quote!(are_distinct(&[#(#writes),*]))
            }
            _ => unreachable!("the scheduler leaves no {op:?}"),
        }
    }

    fn on_wholes(
        &mut self,
        op: &Op,
        a: &Expression,
        b: &Expression,
        may_wrap: bool,
    ) -> TokenStream {
        let left = self.plain(a);
        let right = self.plain(b);
        // A literal has no type to find a method by.
        let call = |method: TokenStream| match a.is_constant() {
            true => quote!(i64::#method(#left, #right)),
            false => quote!(#left.#method(#right)),
        };
        let divisor = b.as_whole().filter(|&divisor| divisor > 0);
        let bits = divisor.filter(|divisor| divisor.count_ones() == 1).map(i64::ilog2);
        let is_natural = a.interval.low >= 0;
        match (op, divisor, bits) {
            (Op::Add, ..) if may_wrap => call(quote!(wrapping_add)),
            (Op::Subtract, ..) if may_wrap => call(quote!(wrapping_sub)),
            (Op::Multiply, ..) if may_wrap => call(quote!(wrapping_mul)),
            (Op::Add, ..) => match b.as_whole().filter(|&addend| addend < 0) {
                Some(addend) => {
                    let subtrahend = whole(-addend);
                    quote!((#left - #subtrahend))
                }
                None => quote!((#left + #right)),
            },
            (Op::Subtract, ..) if a.as_whole() == Some(0) => quote!((-#right)),
            (Op::Subtract, ..) => quote!((#left - #right)),
            (Op::Multiply, ..) => quote!((#left * #right)),
            (Op::Divide, _, Some(bits)) => {
                let bits = literal::whole(bits.into());
                quote!((#left >> #bits))
            }
            (Op::Divide, Some(_), _) if is_natural => {
                quote!(arithmetic::natural_quotient(#left, #right))
            }
            (Op::Divide, Some(_), _) => call(quote!(div_euclid)),
            (Op::Divide, ..) => quote!(arithmetic::whole_quotient(#left, #right)),
            (_, Some(divisor), Some(_)) => {
                let mask = literal::whole(divisor - 1);
                quote!((#left & #mask))
            }
            (_, Some(_), _) if is_natural => quote!(arithmetic::natural_remainder(#left, #right)),
            (_, Some(_), _) => call(quote!(rem_euclid)),
            _ => quote!(arithmetic::whole_remainder(#left, #right)),
        }
    }

    fn load(&mut self, access: Access, index: Option<&Expression>) -> TokenStream {
        let place = self.place(access, index);
        match access.numeric() {
            Some(Numeric::Byte(_)) => quote!(i64::from(#place)),
            _ => place,
        }
    }

    /// A field of a register, or of an element of a pool.
    pub(super) fn place(&mut self, access: Access, index: Option<&Expression>) -> TokenStream {
        let stored = match (access.location, index.and_then(Expression::operation)) {
            (Location::Carried(cursor), _) | (_, Some((&Op::Index(cursor), _))) => {
                self.cursors[cursor].element.clone()
            }
            (location, _) => {
                let variable = self.storage.variable(location);
                let index = index.map(|index| self.plain(index)).into_iter();
                quote!(#variable #([#index])*)
            }
        };
        storage::field(&stored, access.representation, access.field)
    }

    /// The bytes of a string that no tick changes are looked up once.
    fn code_at(&mut self, text: &Expression, index: &Expression) -> TokenStream {
        let variable = match text.operation() {
            Some((Op::Literal(literal), _)) => Some(self.literal(literal)),
            Some((Op::Load(Access { location: Location::Cell(slot), .. }), _)) => {
                self.storage.constant_register(*slot).cloned()
            }
            _ => None,
        };
        let text = self.borrowed(text);
        let index = self.plain(index);
        let Some(variable) = variable else { return quote!(letters::code_at(#text, #index)) };
        let bytes = self.constant(&format!("{variable}_bytes"), quote!(Text::bytes(#text)));
        let ascii =
            self.constant(&format!("{variable}_ascii"), quote!(letters::ascii(#text, &#bytes)));
        quote!(letters::code_in(#ascii, #text, #index))
    }

    fn join(&mut self, texts: &[Expression]) -> TokenStream {
        let parts: Vec<TokenStream> = texts.iter().map(|text| self.part(text)).collect();
        self.shared.joined_parts += parts.len();
        if self.shared.joined_parts <= MAX_INLINE_PARTS {
            quote!(fused.join([#(#parts),*])?)
        } else {
            quote!(fused.join_any(&[#(#parts),*])?)
        }
    }

    /// A string as a piece of another or of the output, for which it need not be built.
    pub(super) fn part(&mut self, text: &Expression) -> TokenStream {
        let (variant, content) = match text.operation() {
            Some((Op::Literal(literal), _)) => {
                let literal: &str = literal;
                return quote!(Part::Str(#literal));
            }
            Some((Op::Letter, [code])) => (quote!(Letter), code),
            Some((Op::Show, [shown])) => (literal::variant(shown.ty).into_token_stream(), shown),
            _ => (quote!(Text), text),
        };
        let content = self.borrowed(content);
        quote!(Part::#variant(#content))
    }

    fn boxed(&mut self, operands: &[Expression]) -> TokenStream {
        let parts: Vec<TokenStream> =
            operands.iter().map(|operand| self.boxed_part(operand)).collect();
        match operands {
            [] => quote!(Value::None),
            [text] if text.ty == NodeType::Text => quote!(Value::Text(#(#parts)*)),
            [_] => quote!(Value::Number(#(#parts)*)),
            _ => quote!(Value::Tuple(#(#parts),*)),
        }
    }

    fn boxed_part(&mut self, part: &Expression) -> TokenStream {
        let code = self.owned(part);
        match &part.kind {
            ExpressionKind::Apply(Op::Whole(whole), _) => literal::real(*whole as f64),
            _ if part.ty == NodeType::Whole => quote!((#code as f64)),
            _ => code,
        }
    }
}
