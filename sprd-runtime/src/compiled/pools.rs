//! The arrays of a fused tick's loops.

use super::super::value::Value;
use super::table::Table;
use super::unboxed::Unboxed;

/// Elements that are compared without a branch.
const CHUNK: usize = 64;

pub fn blank<T: Unboxed>(len: usize) -> Vec<T> {
    vec![T::default(); len]
}

/// The doubles whose bits a table holds.
pub fn constants<T: Unboxed>(bits: Table) -> Option<Vec<T>> {
    bits.iter().map(|bits| T::unbox(&Value::Number(f64::from_bits(bits as u64)))).collect()
}

/// Makes `next` the present, and says whether that is a change.
pub fn commit<T: Unboxed>(present: &mut [T], next: &[T]) -> bool {
    let mut chunks = present.chunks(CHUNK).zip(next.chunks(CHUNK));
    let changed = chunks.any(|(old, new)| differ(old, new));
    present.clone_from_slice(next);
    changed
}

/// It does not stop at the first difference, which lets the compiler use vector instructions.
#[inline]
fn differ<T: Unboxed>(old: &[T], new: &[T]) -> bool {
    old.iter().zip(new).fold(false, |any, (old, new)| any | !old.same(new))
}
