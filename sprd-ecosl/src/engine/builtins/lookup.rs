//! Functions that compare a group's members by `==`, without the outer spaces of strings.

use super::aggregate::{Sieve, Sum};
use super::index::Buckets;
use crate::engine::machine::Machine;
use crate::engine::meter::Charge;
use crate::engine::sheet::Sheet;
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Cursor, Group, Item, Key, Number, Operand, Value};
use crate::report::{Span, counted};

pub(super) fn unique(group: &Group, machine: &Machine) -> Result<Group> {
    let (mut distinct, mut seen) = (Group::default(), Buckets::default());
    group.for_each_filled(&machine.sheet, |entry| {
        let key = entry.value.trimmed_key();
        let is_known = seen.candidates(key).any(|place| {
            matches!(distinct.item(&mut Cursor::default(), place),
                Item::Value(known) if known.trimmed_key().equals(key))
        });
        if !is_known {
            seen.insert(key, distinct.len())?;
            distinct.push(Item::Value(&entry.value))?;
        }
        Ok(())
    })?;
    Ok(distinct)
}

pub(super) fn count_if(keys: &Group, key: &Operand, machine: &mut Machine) -> Result<Number> {
    let key = single(key)?;
    let mut matching = 0;
    if !is_blank(key) {
        for_each_match(keys, key, machine, |_, _| matching += 1)?;
        return Ok(Number::count(matching));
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
    let (mut sum, mut sieve, mut cursor) = (Sum::default(), Sieve::default(), Cursor::default());
    let mut add =
        |value: &Value, cell| sieve.pass(value, cell).into_iter().for_each(|n| sum.add(n));
    if is_blank(key) {
        // The empty keys may be countless, but only the filled values matter.
        group.for_each_filled(&machine.sheet, |entry| {
            if keys.item(&mut cursor, entry.index).read(&machine.sheet).trimmed_key().equals(key) {
                add(&entry.value, entry.cell);
            }
            Ok(())
        })?;
    } else {
        for_each_match(keys, key, machine, |place, sheet| {
            let member = group.item(&mut cursor, place);
            add(&member.read(sheet), member.cell());
        })?;
    }
    sieve.finish(machine, at)?;
    sum.total(at)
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

/// Visits, in order, the places of the filled members that equal `key`.
fn for_each_match(
    keys: &Group,
    key: Key,
    Machine { sheet, indexes, .. }: &mut Machine,
    mut visit: impl FnMut(u64, &Sheet),
) -> Result<()> {
    let mut check = |place, value: &Value| {
        if value.trimmed_key().equals(key) {
            visit(place, sheet);
        }
        Ok(())
    };
    let Some(index) = indexes.get(keys, sheet) else {
        return keys.for_each_filled(sheet, |entry| check(entry.index, &entry.value));
    };
    let (mut places, mut charge) = (Vec::new(), Charge::default());
    index.candidates(key).try_for_each(|place| charge.push(&mut places, place))?;
    places.sort_unstable();
    let mut cursor = Cursor::default();
    places
        .into_iter()
        .try_for_each(|place| check(place, &keys.item(&mut cursor, place).read(sheet)))
}
