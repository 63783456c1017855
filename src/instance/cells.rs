//! Reading and setting an instance's cells.

use sprd_runtime::cell as runtime;
use sprd_runtime::coord::Coord;
use sprd_runtime::limits::Excess;
use sprd_runtime::syntax::CellParser;

use super::Instance;
use crate::{Cell, Error, Value, convert, program};

impl Instance {
    /// The value of the cell at `(x, y)`, as the first `$` of the next tick would give it.
    ///
    /// It has no effect on the run: an I cell gives `None` and takes no input, and an S or F cell does not run. Values are
    /// kept, so reading a whole sheet takes one pass, and a compiled sheet recomputes only what a change has reached.
    ///
    /// ```
    /// let sheet = sprd::sprd! { V(1,0): "ab" 2 * }.instance()?;
    /// assert_eq!(sheet.get((1, 0))?.as_str(), Some("abab"));
    /// assert_eq!(sheet.get((9, 9))?, sprd::Value::None);
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the evaluation passes the limit on strings or on memory.
    pub fn get(&self, at: (i64, i64)) -> Result<Value, Error> {
        let Ok(at) = coordinate(at) else { return Ok(Value::None) };
        let value = self.engine.borrow_mut().get(at).map_err(Error::from_runtime)?;
        Ok(Value::from_runtime(&value))
    }

    /// Stores a value in the cell at `(x, y)`, as S does. It may be of any type that converts to a [`Value`].
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { V(2,0): (1,0) $ (1,0) $ + }.instance()?;
    /// sheet.set((1, 0), 21)?;
    /// assert_eq!(sheet.get((2, 0))?, 42.into());
    /// sheet.set((1, 0), "ha")?;
    /// assert_eq!(sheet.get((2, 0))?, "haha".into());
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `x`, `y` or an integer value is more than 2^53 in magnitude, or a string passes its limit.
    pub fn set<V>(&mut self, at: (i64, i64), value: V) -> Result<(), Error>
    where
        V: TryInto<Value>,
        Error: From<V::Error>,
    {
        let at = coordinate(at)?;
        let cell = self.literal(value)?;
        self.store(at, Some(cell));
        Ok(())
    }

    /// Stores a line of code, at the coordinate that the line names.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { V(1,0): 6 }.instance()?;
    /// sheet.set_line("V(2,0): (1,0) $ 7 *")?;
    /// assert_eq!(sheet.get((2, 0))?, 42.into());
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Syntax`](crate::ErrorKind::Syntax), unless the text holds exactly one cell.
    pub fn set_line(&mut self, line: &str) -> Result<(), Error> {
        CellParser::default().parse(line).map_err(|error| Error::syntax(line, &[error], None))?;
        for entry in program::parse(line)?.entries {
            self.store(entry.coord, Some(entry.cell));
        }
        Ok(())
    }

    /// Empties the cell at `(x, y)`.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { V(1,0): 6 }.instance()?;
    /// sheet.clear((1, 0));
    /// assert_eq!(sheet.cell((1, 0)), None);
    /// # Ok::<(), sprd::Error>(())
    /// ```
    pub fn clear(&mut self, at: (i64, i64)) {
        if let Ok(at) = coordinate(at) {
            self.store(at, None);
        }
    }

    /// The code of the cell at `(x, y)`, unless it is empty. [`Cell`] has an example.
    #[must_use]
    pub fn cell(&self, at: (i64, i64)) -> Option<Cell> {
        let at = coordinate(at).ok()?;
        self.machine().cell(at).map(|content| self.labelled(at, content))
    }

    /// A copy of every cell that is not empty, in order of y and then of x.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { S(1,1): (1,0) <= 2 3 + }.instance()?;
    /// sheet.run()?;
    /// let lines: Vec<String> = sheet.cells().map(|cell| cell.to_string()).collect();
    /// assert_eq!(lines, ["V(1,0): 5", "S(1,1): (1,0) <= 2 3 +"]);
    /// # Ok::<(), sprd::Error>(())
    /// ```
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell> + use<> {
        let mut cells: Vec<Cell> =
            self.machine().cells().map(|(at, content)| self.labelled(at, content)).collect();
        cells.sort_unstable_by_key(|cell| (cell.at.y, cell.at.x));
        cells.into_iter()
    }

    /// The cell that holds a value, unless that is beyond what a sheet or this run can hold.
    pub(super) fn literal<V>(&self, value: V) -> Result<runtime::Cell, Error>
    where
        V: TryInto<Value>,
        Error: From<V::Error>,
    {
        let value = value.try_into()?;
        if let Value::String(string) = &value
            && string.len() > self.machine().limits().longest_string()
        {
            return Err(self.too_large(Excess::String));
        }
        Ok(runtime::Cell::literal(value.to_runtime()))
    }

    #[cold]
    pub(super) fn too_large(&self, excess: Excess) -> Error {
        let limits = self.machine().limits();
        Error::from_runtime(sprd_runtime::error::Error::too_large(excess, &limits, None))
    }

    pub(super) fn store(&mut self, at: Coord, cell: Option<runtime::Cell>) {
        self.engine.get_mut().set(at, cell);
    }

    fn labelled(&self, at: Coord, content: runtime::Cell) -> Cell {
        Cell { at, content, label: self.program.labels().at(at).map(Box::from) }
    }
}

pub(super) fn coordinate((x, y): (i64, i64)) -> Result<Coord, Error> {
    convert::exact(x)?;
    convert::exact(y)?;
    Ok(Coord { x, y })
}
