//! The one table of built-in functions, which the parser, editors and the reference all read.

use std::fmt;
use std::ops::RangeInclusive;

/// The upper bound of a function that takes any number of arguments.
pub(super) const MANY: usize = usize::MAX;

/// How a built-in function is called, and what it does. It displays as `round(v, [digits])`.
#[derive(Debug)]
pub struct Signature {
    /// In lower case.
    pub name: &'static str,
    /// One in brackets is optional, and a last `…` stands for any number more.
    pub arguments: &'static [&'static str],
    /// A sentence or two of Markdown, on one line.
    pub description: &'static str,
    /// `None` for `addcell`, which has a node of its own because its first argument is a name.
    pub builtin: Option<Builtin>,
}

macro_rules! builtins {
    ($($name:literal $arguments:tt $(=> $variant:ident)?, $description:literal;)*) => {
        /// A built-in function whose arguments are all values.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin {
            $($(#[doc = concat!("`", $name, "`")] $variant,)?)*
        }

        /// Every built-in function, in the order of the reference.
        pub static BUILTINS: &[Signature] = &[$(Signature {
            name: $name,
            arguments: &$arguments,
            description: $description,
            builtin: builtins!(@variant $($variant)?),
        },)*];
    };
    (@variant) => { None };
    (@variant $variant:ident) => { Some(Builtin::$variant) };
}

builtins! {
    "sum" ["g", "…"] => Sum, "The sum of the numbers among the groups, or 0.";
    "avg" ["g", "…"] => Avg, "The mean of the numbers among the groups, or empty.";
    "max" ["g", "…"] => Max, "The greatest of the numbers among the groups, or empty.";
    "min" ["g", "…"] => Min, "The least of the numbers among the groups, or empty.";
    "count" ["g", "…"] => Count, "How many members are not empty.";
    "addcell" ["g", "…"],
        "Makes variable g a plain group of its members and those of the other arguments. A cell, or an alias of one, \
        counts as that cell.";
    "scale" ["g", "k"] => Scale,
        "Multiplies each of g's cells that holds a number by k, in place, a cell listed twice only once. Gives the \
        group, with its plain numbers multiplied too.";
    "conout" ["…"] => Conout, "Prints the arguments' texts with nothing between, then a newline.";
    "displaysheet" ["[g]"] => DisplaySheet,
        "Prints the sheet, or g's cells, as an aligned table with row and column numbers.";
    "linegraph" ["[x]", "y", "…"] => LineGraph,
        "Draws each y against x (1, 2, 3, … if there is none) with labelled axes.";

    "println" ["…"] => Println, "The same as `conout`.";
    "print" ["…"] => Print, "Prints the arguments' texts with nothing between, and no newline.";
    "output" ["range"] => Output,
        "Makes `--output` write exactly that range, as it is at the end, in place of the whole sheet.";

    "rows" [] => Rows, "The highest row that holds a cell that is not empty, or 0.";
    "columns" [] => Columns, "The highest column that holds a cell that is not empty, or 0.";
    "column" ["name"] => Column,
        "The group of cells below that header, down to its file's last row; with several files, each file's in turn.";
    "rowof" ["c"] => RowOf, "The row of a cell, of an alias, or of a group's first cell.";
    "columnof" ["c"] => ColumnOf, "The column of a cell, of an alias, or of a group's first cell.";

    "values" ["g"] => Values, "g's current values, empty ones included.";
    "numbers" ["g"] => Numbers, "g's members that are numbers.";
    "unique" ["g"] => Unique, "g's distinct values that are not empty, in order of first appearance.";
    "sumif" ["keys", "key", "g"] => SumIf, "The sum of g's numbers at the positions where keys has key.";
    "countif" ["keys", "key"] => CountIf, "The number of positions where keys has key.";
    "sort" ["range", "column", "[descending]"] => Sort,
        "Reorders the range's rows by that column of the sheet, stably.";

    "text" ["v"] => Text, "v's text.";
    "length" ["s"] => Length, "The length of a value's text, in code points.";
    "mid" ["s", "start", "count"] => Mid, "At most count code points of a value's text; start counts from 1.";

    "number" ["v"] => Number, "v as a number, or empty. A string is read as a field is.";
    "isnumber" ["v"] => IsNumber, "Whether v is a number.";
    "round" ["v", "[digits]"] => Round,
        "v with so many decimals, by default none. Halves go away from zero, so `round(2.675, 2)` is 2.68.";
    "abs" ["v"] => Abs, "v without its sign.";
    "sqrt" ["v"] => Sqrt, "The square root. A negative number is an error.";
}

impl Signature {
    /// The built-in function of that name, in any case.
    pub fn find(name: &str) -> Option<&'static Signature> {
        BUILTINS.iter().find(|signature| signature.name.eq_ignore_ascii_case(name))
    }

    /// The numbers of arguments that it takes. There is no limit if the end is `usize::MAX`.
    pub fn arity(&self) -> RangeInclusive<usize> {
        let required = self.arguments.iter().filter(|it| !it.starts_with(['[', '…'])).count();
        let is_open = self.arguments.last() == Some(&"…");
        required..=if is_open { MANY } else { self.arguments.len() }
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}({})", self.name, self.arguments.join(", "))
    }
}
