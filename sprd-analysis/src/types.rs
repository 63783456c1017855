//! What the analysis knows of a value.

use std::fmt;
use std::rc::Rc;

use sprd_runtime::value::{Kind, Value};

use super::range::Range;
use super::templates::{Template, Templates};

/// More alternatives for a tuple than this are merged into one.
const MAX_BOXES: usize = 32;
/// So many tuples that the source spells out are never widened. They may be the values of a pointer.
const MAX_SPELLED: usize = 16;

/// How likely a value is to be `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Absence {
    #[default]
    Never,
    /// Only where something fails or has not begun: a division by zero, a cell that is yet to be written.
    Rare,
    Often,
}

/// How far a [`Type`] can be relied on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// It follows from the cell's own tokens.
    #[default]
    Local,
    /// It holds unless the program has [stray writes](super::Analysis::has_stray_writes).
    Inferred,
    /// It depends on code that F writes.
    Guessed,
}

/// The ranges of a tuple's two components.
pub type Box2 = [Range; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct TextType {
    /// Every such string starts with this.
    pub prefix: Rc<str>,
    /// And ends there.
    pub is_whole: bool,
    /// It has at most one code point.
    pub is_letter: bool,
    pub templates: Templates,
}

/// A set of values. The default is the empty set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Type {
    pub absence: Absence,
    pub number: Option<Range>,
    pub tuples: Vec<Box2>,
    /// Whether an operator may have made one of the tuples.
    has_computed_tuple: bool,
    pub text: Option<TextType>,
    pub certainty: Certainty,
}

/// One of the alternatives that make up a [`Type`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Alternative<'a> {
    None,
    Number(Range),
    Tuple(Box2),
    Text(&'a TextType),
}

impl TextType {
    pub(super) fn any() -> TextType {
        TextType {
            prefix: "".into(),
            is_whole: false,
            is_letter: false,
            templates: Templates::default(),
        }
    }

    fn constant(text: &str) -> TextType {
        TextType {
            prefix: text.into(),
            is_whole: true,
            is_letter: text.chars().nth(1).is_none(),
            templates: Templates::of([Template::constant(text)]),
        }
    }

    fn join(&self, other: &TextType) -> TextType {
        if self == other {
            return self.clone();
        }
        let shared = self.prefix.chars().zip(other.prefix.chars()).take_while(|(a, b)| a == b);
        TextType {
            prefix: shared.map(|(letter, _)| letter).collect::<String>().into(),
            is_whole: false,
            is_letter: self.is_letter && other.is_letter,
            templates: self.templates.union(&other.templates),
        }
    }
}

impl Type {
    pub fn of(value: &Value) -> Type {
        match value {
            Value::None => Type::none(Absence::Often),
            Value::Number(number) => Type::number(Range::exactly(*number)),
            Value::Tuple(x, y) => Type::tuple([Range::exactly(*x), Range::exactly(*y)]),
            Value::Text(text) => Type::text(text.with_str(TextType::constant)),
        }
    }

    /// The type of a constant in the source.
    pub(super) fn spelled(value: &Value) -> Type {
        Type { has_computed_tuple: false, ..Type::of(value) }
    }

    pub(super) fn none(absence: Absence) -> Type {
        Type { absence, ..Type::default() }
    }

    pub(super) fn number(range: Range) -> Type {
        Type { number: Some(range), ..Type::default() }
    }

    pub(super) fn tuple(ranges: Box2) -> Type {
        Type { tuples: vec![ranges], has_computed_tuple: true, ..Type::default() }
    }

    pub(super) fn text(text: TextType) -> Type {
        Type { text: Some(text), ..Type::default() }
    }

    pub fn or_none(mut self, absence: Absence) -> Type {
        self.absence = self.absence.max(absence);
        self
    }

    pub(super) fn at_best(mut self, certainty: Certainty) -> Type {
        self.certainty = self.certainty.max(certainty);
        self
    }

    /// Any value of a kind, or with `None` of any kind.
    pub fn any_of(kind: Option<Kind>) -> Type {
        match kind {
            Some(Kind::None) => Type::none(Absence::Often),
            Some(Kind::Number) => Type::number(Range::ANY),
            Some(Kind::Tuple) => Type::tuple([Range::ANY; 2]),
            Some(Kind::Text) => Type::text(TextType::any()),
            None => Type {
                absence: Absence::Often,
                number: Some(Range::ANY),
                tuples: vec![[Range::ANY; 2]],
                has_computed_tuple: true,
                text: Some(TextType::any()),
                certainty: Certainty::Local,
            },
        }
    }

    /// Any value of the same kinds.
    pub(super) fn generalised(&self) -> Type {
        let mut general = Type::none(self.absence).at_best(self.certainty);
        for kind in self.kinds().filter(|&kind| kind != Kind::None) {
            general.join(&Type::any_of(Some(kind)));
        }
        general
    }

    /// The same with numbers of any size. Whole ones stay whole.
    pub(super) fn unbounded(mut self) -> Type {
        for range in self.number.iter_mut().chain(self.tuples.iter_mut().flatten()) {
            *range = Range::ANY.whole_if(range.is_whole);
        }
        self.has_computed_tuple = self.may_be(Kind::Tuple);
        self
    }

    /// The ranges of the components of its tuples.
    pub fn components(&self) -> Option<Box2> {
        hull(&self.tuples)
    }

    pub(super) fn is_only_none(&self) -> bool {
        self.kinds().eq([Kind::None])
    }

    pub(super) fn may_be_true(&self) -> bool {
        self.number.is_some_and(|range| range.constant() != Some(0.0))
            || self.may_be(Kind::Tuple)
            || self.text.as_ref().is_some_and(|text| !text.is_whole || !text.prefix.is_empty())
    }

    pub(super) fn may_be_false(&self) -> bool {
        self.may_be(Kind::None)
            || self.number.is_some_and(Range::may_be_zero)
            || self.text.as_ref().is_some_and(|text| text.prefix.is_empty())
    }

    pub fn may_be(&self, kind: Kind) -> bool {
        match kind {
            Kind::None => self.absence != Absence::Never,
            Kind::Number => self.number.is_some(),
            Kind::Tuple => !self.tuples.is_empty(),
            Kind::Text => self.text.is_some(),
        }
    }

    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        [Kind::Number, Kind::Tuple, Kind::Text, Kind::None]
            .into_iter()
            .filter(|&kind| self.may_be(kind))
    }

    /// The one kind that it has when it is not `None`.
    pub fn sole_kind(&self) -> Option<Kind> {
        let mut kinds = self.kinds().filter(|&kind| kind != Kind::None);
        kinds.next().filter(|_| kinds.next().is_none())
    }

    /// The one kind that it has unless something rare happens.
    pub fn usual_kind(&self) -> Option<Kind> {
        self.sole_kind().filter(|_| self.absence != Absence::Often)
    }

    pub(super) fn alternatives(&self) -> impl Iterator<Item = Alternative<'_>> {
        let none = self.may_be(Kind::None).then_some(Alternative::None);
        let numbers = self.number.into_iter().flat_map(Range::pieces).map(Alternative::Number);
        let tuples = self.tuples.iter().copied().map(Alternative::Tuple);
        none.into_iter()
            .chain(numbers)
            .chain(tuples)
            .chain(self.text.as_ref().map(Alternative::Text))
    }

    pub fn join(&mut self, other: &Type) {
        self.absence = self.absence.max(other.absence);
        self.certainty = self.certainty.max(other.certainty);
        self.number = self.number.into_iter().chain(other.number).reduce(Range::join);
        self.has_computed_tuple |= other.has_computed_tuple;
        other.tuples.iter().for_each(|&ranges| self.add_tuple(ranges));
        if let Some(text) = &other.text {
            self.text = Some(self.text.as_ref().map_or_else(|| text.clone(), |own| own.join(text)));
        }
    }

    /// Moves whatever has grown since `old` to its limit.
    pub(super) fn widen_from(&mut self, old: &Type) {
        if let (Some(number), Some(old)) = (&mut self.number, old.number) {
            *number = number.widened_from(old);
        }
        if self.tuples != old.tuples
            && (self.has_computed_tuple || self.tuples.len() > MAX_SPELLED)
            && let (Some(new), Some(old)) = (self.components(), old.components())
        {
            self.tuples = vec![[0, 1].map(|axis| new[axis].widened_from(old[axis]))];
        }
    }

    fn add_tuple(&mut self, new: Box2) {
        let covers =
            |outer: &Box2, inner: &Box2| outer[0].contains(inner[0]) && outer[1].contains(inner[1]);
        if !self.tuples.iter().any(|old| covers(old, &new)) {
            self.tuples.retain(|old| !covers(&new, old));
            self.tuples.push(new);
        }
        if self.tuples.len() > MAX_BOXES {
            self.tuples = hull(&self.tuples).into_iter().collect();
        }
    }
}

fn hull(boxes: &[Box2]) -> Option<Box2> {
    boxes.iter().copied().reduce(|a, b| [a[0].join(b[0]), a[1].join(b[1])])
}

impl Alternative<'_> {
    /// The value, if there is only one and it is small.
    pub(super) fn constant(self) -> Option<Value> {
        match self {
            Alternative::None => Some(Value::None),
            Alternative::Number(range) => range.constant().map(Value::Number),
            Alternative::Tuple([x, y]) => Some(Value::Tuple(x.constant()?, y.constant()?)),
            Alternative::Text(text) => (text.is_whole && text.prefix.len() <= 256)
                .then(|| Value::Text((*text.prefix).into())),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds: Vec<String> = self.kinds().map(|kind| kind.to_string()).collect();
        f.pad(&if kinds.is_empty() { "None".to_owned() } else { kinds.join(" or ") })
    }
}
