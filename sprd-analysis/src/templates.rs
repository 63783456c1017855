//! The few forms that a string takes: constant text, with numbers spliced in.

use std::rc::Rc;

/// A string of more forms is taken to be any string.
const MAX_TEMPLATES: usize = 24;
const MAX_HOLES: usize = 8;
const MAX_BYTES: usize = 1_024;

/// Pieces of text, with a *hole* for a number between each two.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Template(Vec<Rc<str>>);

/// The templates that a string is likely to have, in order, if they are few. A hole may also be filled with a rare `None`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Templates {
    likely: Option<Rc<[Template]>>,
    /// In rare cases the string fits none of them.
    has_exceptions: bool,
}

impl Template {
    pub fn constant(text: &str) -> Template {
        Template(vec![text.into()])
    }

    pub fn number() -> Template {
        Template(vec!["".into(), "".into()])
    }

    /// The styles differ in a tuple's spaces, which mean nothing in a cell.
    pub fn tuple() -> Template {
        Template(vec!["(".into(), ",".into(), ")".into()])
    }

    pub fn pieces(&self) -> &[Rc<str>] {
        &self.0
    }

    pub fn as_constant(&self) -> Option<&str> {
        if let [text] = &self.0[..] { Some(text) } else { None }
    }

    pub fn then(&self, other: &Template) -> Template {
        let (last, before) = self.0.split_last().expect("a template has a piece");
        let joint: Rc<str> = [&**last, &*other.0[0]].concat().into();
        Template([before, &[joint], &other.0[1..]].concat())
    }

    fn is_small(&self) -> bool {
        self.0.len() <= MAX_HOLES + 1
            && self.0.iter().map(|piece| piece.len()).sum::<usize>() <= MAX_BYTES
    }
}

impl Templates {
    pub(crate) fn of(templates: impl IntoIterator<Item = Template>) -> Templates {
        let mut all: Vec<Template> = templates.into_iter().collect();
        all.sort();
        all.dedup();
        let are_few = all.len() <= MAX_TEMPLATES && all.iter().all(Template::is_small);
        Templates { likely: are_few.then(|| all.into()), has_exceptions: false }
    }

    pub fn get(&self) -> Option<&[Template]> {
        self.likely.as_deref()
    }

    /// Whether the string fits one of them in every run.
    pub(crate) fn are_exhaustive(&self) -> bool {
        self.likely.is_some() && !self.has_exceptions
    }

    pub(crate) fn with_exceptions_if(mut self, has_more: bool) -> Templates {
        self.has_exceptions |= has_more && self.likely.is_some();
        self
    }

    pub(crate) fn union(&self, other: &Templates) -> Templates {
        match (self.get(), other.get()) {
            (Some(own), Some(others)) => Templates::of([own, others].concat())
                .with_exceptions_if(self.has_exceptions || other.has_exceptions),
            _ => Templates::default(),
        }
    }

    /// The templates of one string joined to another.
    pub(crate) fn then(&self, other: &Templates) -> Templates {
        match (self.get(), other.get()) {
            (Some(heads), Some(tails)) if heads.len() * tails.len() <= 2 * MAX_TEMPLATES => {
                Templates::of(
                    heads.iter().flat_map(|head| tails.iter().map(|tail| head.then(tail))),
                )
                .with_exceptions_if(self.has_exceptions || other.has_exceptions)
            }
            _ => Templates::default(),
        }
    }
}
