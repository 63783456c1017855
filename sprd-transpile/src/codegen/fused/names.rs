//! The Rust for nodes that need no statement.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::storage::Storage;
use crate::codegen::literal::{self, Texts};
use sprd_optimiser::dag::{Load, NodeType, Op, Place};

/// What the code at hand calls things.
pub(super) struct Names<'a> {
    pub(super) storage: &'a Storage<'a>,
    pub(super) texts: &'a mut Texts,
    /// The variables that the function has to set up before its ticks. The function of a block can have none.
    pub(super) constants: Option<Vec<(Ident, TokenStream)>>,
    /// The cursors of the loop at hand.
    pub(super) cursors: Vec<Cursor>,
    /// The parts of all the strings that have been joined so far.
    pub(super) joined_parts: usize,
    /// The statement that gives the tick up.
    pub(super) give_up: TokenStream,
}

pub(super) struct Cursor {
    pub(super) element: TokenStream,
    pub(super) index: TokenStream,
}

impl Names<'_> {
    /// Whether a node needs no statement. A loop copies a string that it reads, since it may write to the same array.
    pub(super) fn is_leaf(op: &Op) -> bool {
        match op {
            Op::Load(Load {
                place: Place::Cursor(_),
                ty: NodeType::Text | NodeType::Value,
                ..
            }) => false,
            Op::Bool(_)
            | Op::Whole(_)
            | Op::Real(_)
            | Op::Literal(_)
            | Op::Load(_)
            | Op::IsFilled(_)
            | Op::IsStanding(_)
            | Op::StringLimit => true,
            _ => op.is_fetch(),
        }
    }

    pub(super) fn leaf(&mut self, op: &Op) -> TokenStream {
        match op {
            Op::Bool(truth) => quote!(#truth),
            Op::Whole(whole) if i32::try_from(*whole).is_ok() => {
                literal::whole(*whole).into_token_stream()
            }
            Op::Whole(whole) => quote!(#whole),
            Op::Real(bits) => literal::real(f64::from_bits(*bits)),
            Op::Literal(text) => {
                let number = self.texts.number(text);
                let name = self.constant(
                    format_ident!("text_{}", number.to_string()),
                    quote!(fused.literal(#number)),
                );
                quote!(&#name)
            }
            Op::Load(load) => self.load(load),
            Op::IsFilled(slot) => self.storage.flag("filled", *slot).into_token_stream(),
            Op::IsStanding(slot) => self.storage.flag("standing", *slot).into_token_stream(),
            Op::StringLimit => quote!(fused.longest_string()),
            _ if op.is_fetch() => quote!(&Value::None),
            _ => unreachable!("a node is evaluated before it is used"),
        }
    }

    fn constant(&mut self, name: Ident, value: TokenStream) -> Ident {
        if let Some(constants) = self
            .constants
            .as_mut()
            .filter(|constants| constants.iter().all(|known| known.0 != name))
        {
            constants.push((name.clone(), value));
        }
        name
    }

    /// The bytes of a string that no tick changes, in which its letters are quick to find.
    pub(super) fn ascii(&mut self, text: &Op) -> Option<Ident> {
        self.constants.as_ref()?;
        let name = match *text {
            Op::Literal(ref text) => format_ident!("text_{}", self.texts.number(text).to_string()),
            Op::Load(Load { place: Place::Register(slot), .. })
                if !self.storage.written_registers().contains(&slot) =>
            {
                self.storage.register(slot)
            }
            _ => return None,
        };
        let text = self.leaf(text);
        let bytes = self.constant(format_ident!("{name}_bytes"), quote!(Text::bytes(#text)));
        Some(self.constant(format_ident!("{name}_ascii"), quote!(letters::ascii(#text, &#bytes))))
    }

    pub(super) fn load(&self, load: &Load) -> TokenStream {
        let stored = match load.place {
            Place::Register(slot) => self.storage.register(slot).into_token_stream(),
            Place::Element { pool, index } => {
                let (pool, index) = (Storage::pool(pool), literal::index(index));
                quote!(#pool[#index])
            }
            Place::Cursor(cursor) => self.cursors[cursor].element.clone(),
            Place::Carried(cursor) => format_ident!("carried_{cursor}").into_token_stream(),
        };
        let field = Storage::field(&stored, load.is_optional, load.field);
        match load.ty {
            NodeType::Text | NodeType::Value => quote!(&#field),
            NodeType::Whole if !matches!(load.place, Place::Register(_)) => {
                quote!(i64::from(#field))
            }
            _ => field,
        }
    }
}
