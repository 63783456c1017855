//! The runtime's own source text, for generated files to carry.

/// This module, which a generated file leaves out.
pub const MODULE: &str = "embed";

macro_rules! files {
    ($($path:literal,)*) => { &[$(($path, include_str!($path))),*] };
}

/// Every file under `src`, by its path from there.
pub static FILES: &[(&str, &str)] = files![
    "arithmetic.rs",
    "cell.rs",
    "compiled/driver.rs",
    "compiled/exits.rs",
    "compiled/fused/claims.rs",
    "compiled/fused/commit.rs",
    "compiled/fused/mod.rs",
    "compiled/fused/work.rs",
    "compiled/letters.rs",
    "compiled/mod.rs",
    "compiled/native.rs",
    "compiled/parts.rs",
    "compiled/pools.rs",
    "compiled/table.rs",
    "compiled/unboxed.rs",
    "console.rs",
    "coord.rs",
    "embed.rs",
    "error.rs",
    "eval/iterative.rs",
    "eval/mod.rs",
    "eval/recursive.rs",
    "eval/tree.rs",
    "eval/word.rs",
    "eval/writes.rs",
    "grid/data.rs",
    "grid/formula.rs",
    "grid/lane.rs",
    "grid/mod.rs",
    "grid/page.rs",
    "grid/window.rs",
    "host.rs",
    "lib.rs",
    "limits.rs",
    "machine/load.rs",
    "machine/mod.rs",
    "machine/peek.rs",
    "machine/run.rs",
    "machine/stats.rs",
    "number.rs",
    "observer.rs",
    "operator.rs",
    "ops.rs",
    "standalone/mod.rs",
    "standalone/options.rs",
    "standalone/quantity.rs",
    "stats.rs",
    "syntax/decode.rs",
    "syntax/error.rs",
    "syntax/excerpt.rs",
    "syntax/lexer.rs",
    "syntax/literal.rs",
    "syntax/mod.rs",
    "syntax/parser.rs",
    "syntax/position.rs",
    "syntax/print.rs",
    "syntax/sheet.rs",
    "text/buffer.rs",
    "text/mod.rs",
    "text/packed.rs",
    "text/utf8.rs",
    "value.rs",
];

pub fn file(path: &str) -> Option<&'static str> {
    FILES.iter().find(|file| file.0 == path).map(|file| file.1)
}
