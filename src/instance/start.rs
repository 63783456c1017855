//! How a program gives an instance.

use sprd_runtime::machine::Machine;
use sprd_runtime::number;

use super::Instance;
use crate::program::parse;
use crate::{Error, Program};

impl Program {
    /// A run that has not started, for the caller to drive. [`Instance`] has examples.
    ///
    /// # Errors
    ///
    /// If the source cells alone pass the limit on cells or on memory.
    pub fn instance(&self) -> Result<Instance, Error> {
        Ok(Instance::new(self.clone(), self.load()?))
    }

    /// A run of this program that starts from the cells in `source`, such as a [`Snapshot`](crate::Snapshot)'s text.
    ///
    /// It has this program's labels, style and limits, and its compiled code for each cell that is unchanged.
    ///
    /// ```
    /// let double = sprd::sprd!("V(1,0): 0 // n \n V(2,0): (1,0) $ 2 * // twice");
    /// let mut sheet = double.instance()?;
    /// sheet.set_named("n", 21)?;
    /// let saved = sheet.snapshot().to_string();
    /// assert_eq!(double.instance_from(&saved)?.get_named("twice")?, 42.into());
    /// # Ok::<(), sprd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `source` has a mistake, or its cells pass the limit on cells or on memory.
    pub fn instance_from(&self, source: &str) -> Result<Instance, Error> {
        let sheet = parse(source)?;
        // Only the saved cells have to be within the limits, not those that they replace.
        Machine::new(&sheet, number::Style::Default, self.limits.to_runtime())
            .map_err(Error::from_runtime)?;
        let mut instance = Instance::new(self.clone(), self.reload(self.limits.to_runtime()));
        instance.replace_cells(sheet.entries.into_iter().map(|entry| (entry.coord, entry.cell)));
        Ok(instance)
    }
}
