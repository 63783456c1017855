//! The arrays of a fused tick's loops.

use super::super::value::Value;
use super::Table;
use super::unboxed::Unboxed;

pub fn blank<T: Unboxed>(len: usize) -> Vec<T> {
    vec![T::default(); len]
}

/// The doubles whose bits a table holds.
pub fn constants<T: Unboxed>(bits: Table) -> Option<Vec<T>> {
    bits.iter().map(|bits| T::unbox(&Value::Number(f64::from_bits(bits as u64)))).collect()
}

/// Makes `next` the present, and says whether that is a change.
pub fn commit<T: Unboxed>(present: &mut [T], next: &[T]) -> bool {
    // Whole chunks are compared without a branch, which lets the compiler use vector instructions.
    let differs =
        |(old, new): (&[T], &[T])| old.iter().zip(new).fold(false, |any, (a, b)| any | !a.same(b));
    let changed = present.chunks(64).zip(next.chunks(64)).any(differs);
    present.clone_from_slice(next);
    changed
}
