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
    "param" ["name", "[default]"] => Param,
        "The value of `--set name=value`, read as a field is. Without that or a default it is an error.";

    "rows" [] => Rows, "The highest row that holds a cell that is not empty, or 0.";
    "columns" [] => Columns, "The highest column that holds a cell that is not empty, or 0.";
    "column" ["name", "[n]"] => Column,
        "The group of cells below that header, down to its file's last row: in each file in turn, or in the n-th alone.";
    "field" ["c", "name"] => Field, "The cell in c's row under that header, in c's own file. It can be assigned.";
    "rowof" ["c"] => RowOf, "The row of a cell, of an alias, or of a group's first cell.";
    "columnof" ["c"] => ColumnOf, "The column of a cell, of an alias, or of a group's first cell.";

    "values" ["g"] => Values, "g's current values, empty ones included.";
    "numbers" ["g"] => Numbers, "g's members that are numbers.";
    "texts" ["g"] => Texts, "The texts of g's members, so that `007` and `7` are two keys.";
    "at" ["g", "i"] => At, "g's i-th member, from 1, or empty. A member that is a cell stays that cell.";
    "unique" ["g"] => Unique, "g's distinct values that are not empty, in order of first appearance.";
    "sumif" ["keys", "key", "g"] => SumIf, "The sum of g's numbers at the positions where keys has key.";
    "countif" ["keys", "key"] => CountIf, "The number of positions where keys has key.";
    "lookup" ["key", "keys", "g"] => Lookup, "g's member at the first position where keys has key, or empty.";
    "where" ["g", "keys", "key", "…"] => Where,
        "g's members at the positions where each keys has its key: `avg(where(amount, kind, \"rent\", year, 2026))`.";
    "sort" ["range", "column", "[descending]"] => Sort,
        "Reorders the range's rows by that column of the sheet, stably.";

    "text" ["v"] => Text, "v's text.";
    "length" ["s"] => Length, "The length of a value's text, in code points.";
    "mid" ["s", "start", "count"] => Mid, "At most count code points of a value's text; start counts from 1.";
    "trim" ["s"] => Trim, "A value's text without its outer white space.";
    "upper" ["s"] => Upper, "A value's text in capitals, by Unicode's rules.";
    "lower" ["s"] => Lower, "A value's text in small letters, by Unicode's rules.";
    "find" ["s", "part"] => Find, "The position of part in a value's text, from 1 and in code points, or 0.";
    "replace" ["s", "old", "new"] => Replace, "A value's text with every old replaced. An empty old replaces nothing.";
    "split" ["s", "separator"] => Split,
        "The group of strings between the separators, which has none if s is empty. An empty separator gives the code points.";
    "join" ["g", "separator"] => Join, "The texts of g's members, empty ones included, with the separator between them.";

    "number" ["v"] => Number, "v as a number, or empty. A string is read as a field is.";
    "isnumber" ["v"] => IsNumber, "Whether v is a number.";
    "round" ["v", "[digits]"] => Round,
        "v with so many decimals, by default none. Halves go away from zero, so `round(2.675, 2)` is 2.68.";
    "fixed" ["v", "digits"] => Fixed, "`round(v, digits)`, spelled with exactly so many decimals. It is a number.";
    "floor" ["v"] => Floor, "The greatest whole number that is not above v.";
    "ceil" ["v"] => Ceil, "The least whole number that is not below v.";
    "abs" ["v"] => Abs, "v without its sign.";
    "sqrt" ["v"] => Sqrt, "The square root. A negative number is an error.";
    "pow" ["a", "b"] => Pow, "a to the power of b. A result that is not finite is an error.";
    "exp" ["v"] => Exp, "e to the power of v. A result that is not finite is an error.";
    "ln" ["v"] => Ln, "The natural logarithm. A number that is not above zero is an error.";

    "date" ["v"] => Date, "The date as `2026-01-31`, which sorts and compares rightly, or empty if v is no date.";
    "yearmonth" ["v"] => YearMonth, "The date's year and month as `2026-01`, or empty.";
    "year" ["v"] => Year, "The date's year, or empty.";
    "month" ["v"] => Month, "The date's month, from 1, or empty.";
    "day" ["v"] => Day, "The date's day of the month, or empty.";
    "days" ["from", "to"] => Days, "The number of days from one date to another, or empty.";
}

/// A program's own function may take the name of any other built-in, so that adding one breaks no program.
const RESERVED: &str = "abs addcell avg column columnof columns conout count countif displaysheet isnumber length \
    linegraph max mid min number numbers output print println round rowof rows scale sort sqrt sum sumif text unique values";

impl Builtin {
    /// Whether its result may be a cell of the sheet, which can then be assigned to.
    pub fn gives_cell(self) -> bool {
        matches!(self, Builtin::Field | Builtin::At | Builtin::Lookup)
    }
}

impl Signature {
    /// The built-in function of that name, in any case.
    pub fn find(name: &str) -> Option<&'static Signature> {
        BUILTINS.iter().find(|signature| signature.name.eq_ignore_ascii_case(name))
    }

    /// Whether a program is refused that defines a function of this name. Otherwise its own function wins.
    pub fn is_reserved(&self) -> bool {
        RESERVED.split(' ').any(|name| name == self.name)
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
