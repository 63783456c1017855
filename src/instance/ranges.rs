//! Rows, columns and rectangles of cells.

use sprd_runtime::limits::Excess;

use super::Instance;
use super::cells::coordinate;
use crate::{Error, Value};

impl Instance {
    /// The values of `len` cells, from `start` towards greater x. Each is evaluated when it is taken, as by
    /// [`Instance::get`]. [`Instance::set_row`] has an example.
    pub fn get_row(
        &self,
        (x, y): (i64, i64),
        len: usize,
    ) -> impl ExactSizeIterator<Item = Result<Value, Error>> {
        (0..len).map(move |offset| self.get((advance(x, offset), y)))
    }

    /// Like [`Instance::get_row`], towards greater y.
    pub fn get_column(
        &self,
        (x, y): (i64, i64),
        len: usize,
    ) -> impl ExactSizeIterator<Item = Result<Value, Error>> {
        (0..len).map(move |offset| self.get((x, advance(y, offset))))
    }

    /// The rows of the rectangle whose least x and y are `start`. [`Instance::set_rectangle`] has an example.
    pub fn get_rectangle(
        &self,
        (x, y): (i64, i64),
        width: usize,
        height: usize,
    ) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = Result<Value, Error>>> {
        (0..height).map(move |offset| self.get_row((x, advance(y, offset)), width))
    }

    /// Stores values, from `start` towards greater x.
    ///
    /// ```
    /// let mut sheet = sprd::sprd! { V(4,1): (1,1) $ (2,1) $ + (3,1) $ + }.instance()?;
    /// sheet.set_row((1, 1), [10, 20, 30])?;
    /// let row: Vec<sprd::Value> = sheet.get_row((3, 1), 2).collect::<Result<_, _>>()?;
    /// assert_eq!(row, [30.into(), 60.into()]);
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::set`], and if there are more values than the limit on cells. No cell is then changed.
    pub fn set_row<V>(
        &mut self,
        start: (i64, i64),
        values: impl IntoIterator<Item = V>,
    ) -> Result<(), Error>
    where
        V: TryInto<Value>,
        Error: From<V::Error>,
    {
        self.set_rectangle(start, [values])
    }

    /// Like [`Instance::set_row`], towards greater y.
    ///
    /// # Errors
    ///
    /// As for [`Instance::set_row`].
    pub fn set_column<V>(
        &mut self,
        start: (i64, i64),
        values: impl IntoIterator<Item = V>,
    ) -> Result<(), Error>
    where
        V: TryInto<Value>,
        Error: From<V::Error>,
    {
        self.set_rectangle(start, values.into_iter().map(|value| [value]))
    }

    /// Stores rows of values, the first at `start` and each of the others below it. They may differ in length.
    ///
    /// ```
    /// let mut sheet = sprd::Program::parse("")?.instance()?;
    /// sheet.set_rectangle((1, 1), [[1, 2, 3], [4, 5, 6]])?;
    /// let values: Vec<sprd::Value> = sheet.get_rectangle((2, 1), 2, 2).flatten().collect::<Result<_, _>>()?;
    /// assert_eq!(values, [2, 3, 5, 6].map(sprd::Value::from));
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::set_row`].
    pub fn set_rectangle<V>(
        &mut self,
        (x, y): (i64, i64),
        rows: impl IntoIterator<Item = impl IntoIterator<Item = V>>,
    ) -> Result<(), Error>
    where
        V: TryInto<Value>,
        Error: From<V::Error>,
    {
        let most_cells = self.machine().limits().cells;
        let mut cells = Vec::new();
        for (down, row) in rows.into_iter().enumerate() {
            for (across, value) in row.into_iter().enumerate() {
                if cells.len() == most_cells {
                    return Err(self.too_large(Excess::Cells));
                }
                let at = coordinate((advance(x, across), advance(y, down)))?;
                cells.push((at, self.literal(value).map_err(|error| error.in_cell(at))?));
            }
        }
        for (at, cell) in cells {
            self.store(at, Some(cell));
        }
        Ok(())
    }
}

/// Where this saturates it is far off the grid, so it leads to no cell.
fn advance(start: i64, offset: usize) -> i64 {
    start.saturating_add_unsigned(offset as u64)
}
