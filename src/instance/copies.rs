//! Copying an instance, and starting it again.

use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use sprd_runtime::cell::Cell;
use sprd_runtime::coord::{Coord, FastSet};
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::Progress;

use super::Instance;
use crate::detached::DetachedCell;
use crate::{Program, Warning};

/// An [`Instance`] as it was between two ticks. It is `Send` and `Sync`, and cheap to clone.
///
/// ```
/// let mut sheet = sprd::sprd! {
///     V(1,0): 0                 // rate
///     V(2,0): 0                 // hours
///     V(3,0): (1,0) $ (2,0) $ * // pay
/// }
/// .instance()?;
/// sheet.set_named("rate", 20)?;
///
/// let snapshot = sheet.snapshot();
/// let worker = std::thread::spawn(move || {
///     let mut sheet = snapshot.instance();
///     sheet.set_named("hours", 8)?;
///     sheet.get_named("pay")
/// });
/// assert_eq!(worker.join().unwrap()?, 160.into());
/// # Ok::<(), sprd::Error>(())
/// ```
///
/// `Display` gives its cells and their labels as SPREADSHEET source, which the command line, [`Program::parse`] and
/// [`Program::instance_from`] all take. Source has no place for the rest: the count of ticks, input, output and options.
/// It has no literal for NaN either, so that is written as a formula with the same value.
#[derive(Clone)]
pub struct Snapshot(Arc<State>);

struct State {
    program: Program,
    /// In order of y and then of x.
    cells: Vec<(Coord, DetachedCell)>,
    progress: Progress,
    limits: Limits,
    is_strict: bool,
    input: VecDeque<u8>,
    output: String,
    warnings: Vec<Warning>,
}

impl Snapshot {
    /// An instance that goes on exactly as the original would have. It is compiled if that was.
    #[must_use]
    pub fn instance(&self) -> Instance {
        let state = &*self.0;
        let mut machine = state.program.reload(state.limits);
        machine.resume(&state.progress);
        let mut instance = Instance {
            input: state.input.clone(),
            output: state.output.clone(),
            warnings: state.warnings.clone(),
            ..Instance::new(state.program.clone(), machine)
        };
        instance.set_strict(state.is_strict);
        instance.replace_cells(state.cells.iter().map(|(at, cell)| (*at, cell.attach())));
        instance
    }
}

impl Instance {
    /// A copy of the whole run that can go to another thread, or be saved. [`Snapshot`] has an example.
    #[must_use]
    pub fn snapshot(&self) -> Snapshot {
        let machine = self.machine();
        let mut cells: Vec<_> =
            machine.cells().map(|(at, cell)| (at, DetachedCell::of(&cell))).collect();
        cells.sort_unstable_by_key(|(at, _)| (at.y, at.x));
        Snapshot(Arc::new(State {
            program: self.program.clone(),
            cells,
            progress: machine.progress(),
            limits: machine.limits(),
            is_strict: self.is_strict,
            input: self.input.clone(),
            output: self.output.clone(),
            warnings: self.warnings.clone(),
        }))
    }

    /// Goes back to the program's source cells, with no ticks, input, output or warnings. Its limits and strictness stay.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { V(1,0): 6 }.instance()?;
    /// sheet.set((1, 0), 7)?;
    /// let copy = sheet.clone();
    /// sheet.reset();
    /// assert_eq!(sheet.get((1, 0))?, 6.into());
    /// assert_eq!(copy.get((1, 0))?, 7.into());
    /// # Ok::<(), sprd::Error>(())
    /// ```
    pub fn reset(&mut self) {
        let machine = self.program.reload(self.machine().limits());
        let is_strict = self.is_strict;
        *self = Instance::new(self.program.clone(), machine);
        self.set_strict(is_strict);
    }

    /// Makes these the only cells. Those that are already there keep their compiled code.
    pub(crate) fn replace_cells(&mut self, cells: impl Iterator<Item = (Coord, Cell)>) {
        let mut leftovers: FastSet<Coord> = self.machine().cells().map(|(at, _)| at).collect();
        for (at, cell) in cells {
            leftovers.remove(&at);
            self.store(at, Some(cell));
        }
        for at in leftovers {
            self.store(at, None);
        }
    }
}

/// The two share nothing, so it takes time in proportion to the cells.
impl Clone for Instance {
    fn clone(&self) -> Instance {
        self.snapshot().instance()
    }
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = self.0.program.labels();
        for (at, cell) in &self.0.cells {
            write!(f, "{}", cell.attach().line(*at))?;
            if let Some(label) = labels.at(*at) {
                write!(f, " // {label}")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("ticks", &self.0.progress.ticks)
            .field("cells", &self.0.cells.len())
            .finish_non_exhaustive()
    }
}
