//! The names of the built-in functions, and how many arguments each takes.

use std::ops::RangeInclusive;

/// The upper bound of a function that takes any number of arguments.
pub(super) const MANY: usize = usize::MAX;

macro_rules! builtins {
    ($($variant:ident $name:literal $arity:expr,)*) => {
        /// A built-in function, other than `addcell`, whose first argument is not a value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        pub(super) const BUILTINS: &[(&str, Builtin, RangeInclusive<usize>)] =
            &[$(($name, Builtin::$variant, $arity),)*];
    };
}

builtins! {
    Abs "abs" 1..=1,
    Avg "avg" 1..=MANY,
    Column "column" 1..=1,
    ColumnOf "columnof" 1..=1,
    Columns "columns" 0..=0,
    Conout "conout" 0..=MANY,
    Count "count" 1..=MANY,
    CountIf "countif" 2..=2,
    DisplaySheet "displaysheet" 0..=1,
    IsNumber "isnumber" 1..=1,
    Length "length" 1..=1,
    LineGraph "linegraph" 1..=MANY,
    Max "max" 1..=MANY,
    Mid "mid" 3..=3,
    Min "min" 1..=MANY,
    Number "number" 1..=1,
    Numbers "numbers" 1..=1,
    Output "output" 1..=1,
    Print "print" 0..=MANY,
    Println "println" 0..=MANY,
    Round "round" 1..=2,
    RowOf "rowof" 1..=1,
    Rows "rows" 0..=0,
    Scale "scale" 2..=2,
    Sort "sort" 2..=3,
    Sqrt "sqrt" 1..=1,
    Sum "sum" 1..=MANY,
    SumIf "sumif" 3..=3,
    Text "text" 1..=1,
    Unique "unique" 1..=1,
    Values "values" 1..=1,
}

pub(super) const ADDCELL: &str = "addcell";

/// The built-in function of that name, with the numbers of arguments that it takes.
pub(super) fn find(name: &str) -> Option<(Builtin, RangeInclusive<usize>)> {
    let (_, builtin, arity) = BUILTINS.iter().find(|entry| entry.0.eq_ignore_ascii_case(name))?;
    Some((*builtin, arity.clone()))
}
