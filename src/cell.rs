//! A cell as the host sees it.

use std::fmt;

use sprd_runtime::cell as runtime;
use sprd_runtime::coord::Coord;

use crate::Value;

/// A copy of a cell that is not empty. `Display` gives its line of code.
///
/// ```
/// let sheet = sprd::sprd! {
///     V(1,0): 3
///     V(2,0): (1,0)$ 1+
/// }
/// .instance()?;
///
/// let formula = sheet.cell((2, 0)).unwrap();
/// assert_eq!(formula.to_string(), "V(2,0): (1,0) $ 1 +");
/// assert_eq!((formula.marker(), formula.coordinate()), ('V', (2, 0)));
/// assert_eq!(formula.literal(), None);
/// assert_eq!(sheet.cell((1, 0)).unwrap().literal(), Some(3.into()));
/// # Ok::<(), sprd::Error>(())
/// ```
#[derive(Clone)]
pub struct Cell {
    pub(crate) at: Coord,
    pub(crate) content: runtime::Cell,
    pub(crate) label: Option<Box<str>>,
}

impl Cell {
    /// Where it stands.
    #[must_use]
    pub fn coordinate(&self) -> (i64, i64) {
        (self.at.x, self.at.y)
    }

    /// The comment on the source line for its coordinate. The label stays when the content is replaced.
    ///
    /// ```
    /// let mut sheet = sprd::sprd!("V(1,0): 3 // quantity").instance()?;
    /// sheet.set((1, 0), 4)?;
    /// assert_eq!(sheet.cell((1, 0)).unwrap().label(), Some("quantity"));
    /// # Ok::<(), sprd::Error>(())
    /// ```
    #[must_use]
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// `V`, `S`, `F` or `I`.
    #[must_use]
    pub fn marker(&self) -> char {
        self.content.marker().letter()
    }

    /// The value, if it is a V cell of one literal, as S stores them. [`Instance::get`](crate::Instance::get) evaluates
    /// any cell.
    #[must_use]
    pub fn literal(&self) -> Option<Value> {
        match &self.content {
            runtime::Cell::Literal(literal) => Some(Value::from_runtime(&literal.0)),
            runtime::Cell::Code(_) => None,
        }
    }
}

/// A label is a comment, so it makes no difference.
impl PartialEq for Cell {
    fn eq(&self, other: &Cell) -> bool {
        self.at == other.at && self.content == other.content
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.content.line(self.at))
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cell({self})")
    }
}
