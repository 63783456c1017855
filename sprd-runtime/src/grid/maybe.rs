//! An optional value for compiled code.

/// A `T`, or `None`. Unlike an `Option` it has a `value` either way, so code that uses it need not branch.
#[derive(Clone, Copy, Default)]
pub struct Maybe<T> {
    pub present: bool,
    pub value: T,
}

impl<T: Default> From<Option<T>> for Maybe<T> {
    #[inline]
    fn from(option: Option<T>) -> Maybe<T> {
        Maybe { present: option.is_some(), value: option.unwrap_or_default() }
    }
}
