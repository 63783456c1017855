//! The most that a run may use.

use sprd_runtime::limits as runtime;

/// The most that a run may use. Passing a limit is an [`Error`](crate::Error) that names it.
///
/// ```
/// use sprd::{ErrorKind, Limits};
///
/// let endless = sprd::sprd! {
///     V(1,0): 0
///     S(1,1): (1,0) <= (1,0) $ 1 +
/// };
/// let limits = Limits::new().max_ticks(1000).max_cells(100).max_string(4096).max_memory(1 << 20);
/// let error = endless.with_limits(limits).run_with_input("").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::TickLimit);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Limits(runtime::Limits);

impl Limits {
    /// The defaults, which are those of the command line.
    pub const fn new() -> Limits {
        Limits(runtime::Limits::DEFAULT)
    }

    /// Ticks since the program was loaded. By default there is no limit.
    pub const fn max_ticks(self, ticks: u64) -> Limits {
        Limits(runtime::Limits { ticks: Some(ticks), ..self.0 })
    }

    /// Cells in the grid, after loading and after each tick. The default is 16,777,216.
    pub const fn max_cells(self, cells: usize) -> Limits {
        Limits(runtime::Limits { cells, ..self.0 })
    }

    /// Bytes in one string that is built, read or set. The default is 256 MiB, and no string reaches 4 GiB.
    pub const fn max_string(self, bytes: usize) -> Limits {
        Limits(runtime::Limits { string: bytes, ..self.0 })
    }

    /// Bytes in all the strings, formulas and cells that the run holds. The default is 2 GiB.
    ///
    /// Output that is gathered in a `String` may take as much again. What does not fit is dropped, with the same error.
    pub const fn max_memory(self, bytes: usize) -> Limits {
        Limits(runtime::Limits { memory: bytes, ..self.0 })
    }

    pub(crate) fn to_runtime(self) -> runtime::Limits {
        self.0
    }
}
