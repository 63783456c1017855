//! Cells by their labels.

use super::Instance;
use crate::{Error, Value};

impl Instance {
    /// [`Instance::get`] for the cell that has this label, which is the comment on its line in the source.
    ///
    /// ```standalone_crate
    /// let mut sheet = sprd::sprd! {
    ///     warnings = on;
    ///     V(1,0): 1                 // qty
    ///     V(2,0): 2.5               // price
    ///     V(0,0): (1,0) $ (2,0) $ * // total
    /// }
    /// .instance()?;
    /// sheet.set_named("qty", 3)?;
    /// assert_eq!(sheet.get_named("total")?, 7.5.into());
    /// sheet.clear_named("price")?;
    /// assert_eq!(sheet.get_named("total")?, sprd::Value::None);
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::locate`] and [`Instance::get`].
    pub fn get_named(&self, label: &str) -> Result<Value, Error> {
        self.get(self.locate(label)?)
    }

    /// [`Instance::set`] for the cell that has this label. [`Instance::get_named`] has an example.
    ///
    /// # Errors
    ///
    /// As for [`Instance::locate`] and [`Instance::set`].
    pub fn set_named<V>(&mut self, label: &str, value: V) -> Result<(), Error>
    where
        V: TryInto<Value>,
        Error: From<V::Error>,
    {
        self.set(self.locate(label)?, value)
    }

    /// [`Instance::clear`] for the cell that has this label, which keeps it. [`Instance::get_named`] has an example.
    ///
    /// # Errors
    ///
    /// As for [`Instance::locate`].
    pub fn clear_named(&mut self, label: &str) -> Result<(), Error> {
        self.clear(self.locate(label)?);
        Ok(())
    }

    /// The coordinate of the cell that has this label. See [`Program::locate`](crate::Program::locate).
    ///
    /// # Errors
    ///
    /// Unless exactly one cell has the label. The message lists the near ones.
    pub fn locate(&self, label: &str) -> Result<(i64, i64), Error> {
        self.program.locate(label)
    }
}
