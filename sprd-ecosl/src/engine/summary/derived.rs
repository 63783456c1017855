//! Groups that are made from other groups, such as `texts(column("id"))` inside a loop.

use std::mem::discriminant;

use foldhash::HashMap;

use super::Summaries;
use super::tracking::{Progress, Stamp};
use crate::engine::sheet::Sheet;
use crate::engine::value::{Group, Operand, Value};
use crate::report::Span;

/// The last call at each place in the source.
#[derive(Default)]
pub(in crate::engine) struct Derived(HashMap<Span, Call>);

struct Call {
    stamp: Stamp,
    progress: Progress,
    others: Vec<Value>,
    is_repeated: bool,
    /// It is kept only from the second call on, since it may be large.
    result: Option<Group>,
}

impl Derived {
    /// The result of the last call here, if that had the same arguments and the group has not changed since.
    pub fn recall(
        &mut self,
        at: Span,
        group: &Group,
        others: &[Operand],
        summaries: &mut Summaries,
        sheet: &Sheet,
    ) -> Option<Group> {
        let others = others.iter().map(|operand| &operand.value);
        let has_groups = others.clone().any(|value| matches!(value, Value::Group(_)));
        let Some(tracked) = summaries.track(group, sheet).filter(|_| !has_groups) else {
            self.0.remove(&at);
            return None;
        };
        if let Some(call) = self.0.get_mut(&at)
            && call.stamp == tracked.stamp()
            && call.others.iter().zip(others.clone()).all(|(old, new)| is_same(old, new))
            && tracked.catch_up(&mut call.progress, sheet).is_some_and(|changes| changes.is_empty())
        {
            call.is_repeated = true;
            return call.result.clone();
        }
        let call = Call {
            stamp: tracked.stamp(),
            progress: tracked.now(sheet),
            others: others.cloned().collect(),
            is_repeated: false,
            result: None,
        };
        self.0.insert(at, call);
        None
    }

    /// Tells the result of a call that could not be recalled.
    pub fn learn(&mut self, at: Span, result: &Group) {
        if let Some(call) = self.0.get_mut(&at).filter(|call| call.is_repeated) {
            call.result = Some(result.clone());
        }
    }
}

fn is_same(one: &Value, other: &Value) -> bool {
    discriminant(one) == discriminant(other)
        && one.key().equals(other.key())
        && one.text() == other.text()
}
