//! Functions that compare a group's members by `==`, without the outer spaces of strings.

use super::familiar::{Familiar, in_batches};
use super::index::Buckets;
use super::memo::Memo;
use super::totals::{Total, Totals};
use crate::engine::machine::Machine;
use crate::engine::meter::Charge;
use crate::engine::sheet::{Position, Sheet};
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Cursor, Group, Item, Key, Number, Operand, Value};
use crate::report::{Span, counted};

/// What speeds up repeated searches of the same cells.
pub(in crate::engine) struct Indexes {
    sums: Memo<Totals>,
    counts: Memo<Totals>,
    /// Where each key is, for when the summed cells change between searches.
    places: Memo<Buckets>,
}

impl Default for Indexes {
    /// Totals get the first chance, since they make the places needless.
    fn default() -> Indexes {
        Indexes { sums: Memo::new(1), counts: Memo::new(1), places: Memo::new(4) }
    }
}

impl Indexes {
    /// Drops what a write to this cell outdates.
    #[inline]
    pub fn forget(&mut self, cell: Position) {
        self.sums.forget(cell);
        self.counts.forget(cell);
        self.places.forget(cell);
    }
}

pub(super) fn unique(group: &Group, machine: &Machine) -> Result<Group> {
    let (mut distinct, mut seen) = (Group::default(), Buckets::default());
    let mut familiar = Familiar::default();
    in_batches(group, &machine.sheet, |batch| {
        let strangers =
            batch.iter().zip(familiar.recall(batch)).filter(|(_, known)| known.is_none());
        let keys: Vec<_> = strangers.map(|(entry, _)| entry.value.trimmed_key()).collect();
        seen.prefetch(keys.iter().copied());
        for key in keys {
            familiar.learn(key.value, ());
            let is_known = seen.candidates(key).any(|place| {
                matches!(distinct.item(&mut Cursor::default(), place),
                    Item::Value(known) if known.trimmed_key().equals(key))
            });
            if !is_known {
                seen.insert(key, distinct.len())?;
                distinct.push(Item::Value(key.value))?;
            }
        }
        Ok(())
    })?;
    Ok(distinct)
}

pub(super) fn count_if(keys: &Group, key: &Operand, machine: &mut Machine) -> Result<Number> {
    let key = single(key)?;
    if !is_blank(key) {
        return Ok(Number::count(matches(keys, key, None, machine)?.count));
    }
    let mut others = 0;
    keys.for_each_filled(&machine.sheet, |entry| {
        others += u64::from(!entry.value.trimmed_key().equals(key));
        Ok(())
    })?;
    Ok(Number::count(keys.len() - others))
}

pub(super) fn sum_if(
    keys: &Group,
    key: &Operand,
    group: &Group,
    machine: &mut Machine,
    at: Span,
) -> Result<Number> {
    let key = single(key)?;
    if keys.len() != group.len() {
        let (keys, values) = (counted(keys.len(), "key"), counted(group.len(), "value"));
        return Err(Stop::new(format!("`sumif` has {keys} for {values}; the sizes must match")));
    }
    let total = if is_blank(key) {
        blank_matches(keys, key, group, &machine.sheet)?
    } else {
        matches(keys, key, Some(group), machine)?
    };
    total.sieve.finish(machine, at)?;
    total.sum.total(at)
}

fn single(key: &Operand) -> Result<Key<'_>> {
    match key.value {
        Value::Group(_) => Err(Stop::new("the key must be a single value, not a group")),
        _ => Ok(key.value.trimmed_key()),
    }
}

/// Whether empty cells match the key.
fn is_blank(key: Key) -> bool {
    key.equals(Value::Empty.key())
}

/// The empty keys may be countless, but only the filled members of `summed` matter.
fn blank_matches(keys: &Group, key: Key, summed: &Group, sheet: &Sheet) -> Result<Total> {
    let (mut total, mut cursor) = (Total::default(), Cursor::default());
    summed.for_each_filled(sheet, |entry| {
        if keys.item(&mut cursor, entry.index).read(sheet).trimmed_key().equals(key) {
            total.add(&entry.value, entry.cell);
        }
        Ok(())
    })?;
    Ok(total)
}

/// The total of the filled members of `keys` that equal `key`.
fn matches(
    keys: &Group,
    key: Key,
    summed: Option<&Group>,
    Machine { sheet, indexes, .. }: &mut Machine,
) -> Result<Total> {
    let make = || Totals::new(keys, summed, sheet);
    let totals = match summed {
        Some(summed) => indexes.sums.get(&[keys, summed], make),
        None => indexes.counts.get(&[keys], make),
    };
    if let Some(totals) = totals {
        return Ok(totals.of(key));
    }
    let (mut total, mut cursor) = (Total::default(), Cursor::default());
    let mut check = |place, value: &Value| {
        if value.trimmed_key().equals(key) {
            total.count += 1;
            if let Some(member) = summed.map(|group| group.item(&mut cursor, place)) {
                total.add(&member.read(sheet), member.cell());
            }
        }
        Ok(())
    };
    match indexes.places.get(&[keys], || places(keys, sheet)) {
        None => keys.for_each_filled(sheet, |entry| check(entry.index, &entry.value))?,
        Some(index) => {
            let (mut places, mut charge) = (Vec::new(), Charge::default());
            index.candidates(key).try_for_each(|place| charge.push(&mut places, place))?;
            places.sort_unstable();
            let mut cursor = Cursor::default();
            for place in places {
                check(place, &keys.item(&mut cursor, place).read(sheet))?;
            }
        }
    }
    Ok(total)
}

fn places(keys: &Group, sheet: &Sheet) -> Result<Buckets> {
    let mut buckets = Buckets::default();
    keys.for_each_filled(sheet, |entry| buckets.insert(entry.value.trimmed_key(), entry.index))?;
    Ok(buckets)
}
