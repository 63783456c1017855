#!/usr/bin/env bash
# Uses every command and flag of sprd-transpile and of the executables that it builds: flags.sh [TOOL]
#
# Users' scripts do the same, so this must pass with every later release. Add to it, but change nothing.
set -euo pipefail
tool=$(command -v "${1:-sprd-transpile}")
tool=$(cd "$(dirname "$tool")" && pwd)/$(basename "$tool")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
exec </dev/null

# ends STATUS COMMAND...: leaves what the command wrote in the files `out` and `err`.
ends() {
  local expected=$1 status=0
  shift
  "$@" >out 2>err || status=$?
  command=$*
  [ "$status" = "$expected" ] || fail "ended with $status, not $expected"
}

# prints TEXT COMMAND...: the command succeeds, and this is its output but for the last newline.
prints() {
  ends 0 "${@:2}"
  [ "$(cat out)" = "$1" ] || fail "did not print $1"
}

# has FILE TEXT
has() {
  grep -qF -e "$2" "$1" || fail "left no $2 in $1"
}

fail() {
  printf '%s\n%s:\n' "$command" "$1" >&2
  head -n 20 out err >&2
  exit 1
}

cat >countdown.sprd <<'END'
I(2,0)
V(1,0): 3                                       // counter
S(1,1): (0,0) <= (1,0) $ "" C ";" +
S(1,2): (1,0) None (1,0) $ 1 > ? <= (1,0) $ 1 -
F(1,3): (5,5) <= (2,0) $
S(1,4): None <= (5,5) $
END
printf 'V(1,1): 1\nV(1,1): 2\n' >twice.sprd

# What `run` and an executable have in common.
takes_the_options_of_a_run() {
  prints '3;2;1;' "$@"
  prints '3;2;1;' "$@" --strict --max-ticks 3 --max-cells=6 --max-string 1KiB --max-memory 1MB
  ends 1 "$@" --max-ticks 2
  ends 1 "$@" --max-cells 5
  ends 1 "$@" --max-string 1
  ends 1 "$@" --max-memory 1MB <<<'V(0,0): "x" 2e6 *'
  prints '3;2;1;' "$@" <<<'no cell'
  ends 1 "$@" --strict <<<'no cell'
  ends 0 "$@" -h
  ends 0 "$@" --help
  ends 2 "$@" --no-such-flag
}

# The tool itself.
for flag in -h --help help -V --version; do
  ends 0 "$tool" "$flag"
  has out sprd-transpile
done
for shell in bash elvish fish powershell zsh; do
  ends 0 "$tool" completions "$shell"
  has out max-ticks
done

# Transpiling.
ends 0 "$tool" countdown.sprd -o countdown.rs
prints "$(cat countdown.rs)" "$tool" - --runtime embedded --style default --max-source 1KiB <countdown.sprd
ends 0 rustc -D warnings countdown.rs
takes_the_options_of_a_run ./countdown
ends 0 "$tool" countdown.sprd --runtime crate --output crate.rs
has crate.rs sprd_runtime
ends 1 "$tool" countdown.sprd --max-source 10

# Building.
rm countdown
ends 0 "$tool" build countdown.sprd
prints '3;2;1;' ./countdown
ends 0 "$tool" build countdown.sprd --style reference -o reference
prints '3.0;2.0;1.0;' ./reference
ends 1 "$tool" build countdown.sprd --output never --max-source 10

# Running.
takes_the_options_of_a_run "$tool" run countdown.sprd
takes_the_options_of_a_run "$tool" run --native countdown.sprd
prints '3.0;2.0;1.0;' "$tool" run --style reference --max-source 1KiB - <countdown.sprd
prints '3;2;1;' "$tool" run --trace countdown.sprd
has err counter
prints '3;2;1;' "$tool" run --trace --watch 1,0 --watch counter countdown.sprd
has err counter

# Checking.
ends 0 "$tool" check twice.sprd --style reference --max-source 1KiB
ends 1 "$tool" check twice.sprd --deny-warnings
ends 0 "$tool" check countdown.sprd --explain
has out '(1,0)'

# The debugger takes its flags, and then asks for a terminal.
ends 1 "$tool" debug countdown.sprd --input twice.sprd --style reference --max-source 1KiB \
  --strict --max-ticks 3 --max-cells 6 --max-string 1KiB --max-memory 1MB
has err terminal

# EcoSL.
cat >total.ecosl <<'END'
[rows() + 1 : 1] = "=total";
[rows() : 2] = sum([2..rows() - 1 : 2]);
END
echo 'linegraph([2..3 : 1], [2..3 : 2]);' >graph.txt
printf 'item;price\ntea;1,5\njam;2\n' >prices.csv

takes_the_options_of_ecosl() {
  prints "$(printf "item;price\ntea;1,5\njam;2\n'=total;3,5")" "$@" prices.csv -o -
  ends 0 "$@" - --delimiter ';' --decimal comma --raw-text --output total.csv --graph unused.svg \
    --max-cells 100 --max-string 1KiB --max-memory 100MB <prices.csv
  prints '=total;3,5' tail -n 1 total.csv
  ends 1 "$@" prices.csv --max-cells 2
  ends 0 "$@" --help
}

takes_the_options_of_ecosl "$tool" run total.ecosl
takes_the_options_of_ecosl "$tool" run --native total.ecosl
ends 0 "$tool" build total.ecosl
takes_the_options_of_ecosl ./total
ends 0 "$tool" total.ecosl
has out sprd_ecosl
ends 0 "$tool" check total.ecosl --deny-warnings
ends 0 "$tool" run --language ecosl graph.txt prices.csv --graph prices.svg
has prices.svg '<svg'
prints '3;2;1;' "$tool" run --language spreadsheet countdown.sprd

# EcoSL's parameters, dialects and writing in place.
echo '[2:1] = date([2:1]); [2:2] = param("price");' >dated.ecosl
printf 'day;caf\351\n1/2/2026;1\n' >dated.csv
prints 2 "$tool" run -e 'conout(rows());' dated.csv
prints 1 "$tool" run --eval 'conout(1);'
ends 0 "$tool" run dated.ecosl dated.csv --in-place --set price=7 --dates mdy --encoding latin1
prints '2026-01-02;7' tail -n 1 dated.csv
ends 0 ./total prices.csv --in-place --set price=7 --dates dmy --encoding utf-8
prints "'=total;3,5" tail -n 1 prices.csv

# Statistics.
prints '3;2;1;' "$tool" run countdown.sprd --stats
has err '0.00% of ticks ran fused'

# Formatting and editing.
printf 'V(1,0):3//three\nV(0,0):(1,0)$\n' >loose.sprd
ends 1 "$tool" fmt --check loose.sprd
ends 0 "$tool" fmt loose.sprd --max-source 1KiB
prints "$(cat loose.sprd)" "$tool" fmt - <loose.sprd
ends 0 "$tool" edit loose.sprd move three 2,0 --max-source 1KiB
has out '+V(0,0): (2,0) $'
for edit in 'fill 1,0 3,0' 'insert column 1' 'insert row 0' 'delete column 3' 'move 2,1:2,2 -1,0'; do
  ends 0 "$tool" edit loose.sprd $edit --write
done
ends 1 "$tool" edit loose.sprd move -1,0 3,1
ends 0 "$tool" edit loose.sprd move -1,0 3,1 --write --force
prints 3 "$tool" run loose.sprd

# The limit on tokens, and the fonts' licences.
ends 0 "$tool" check countdown.sprd --max-tokens 1000
ends 1 "$tool" countdown.sprd --max-tokens 5
ends 0 "$tool" --licenses
has out 'GNU Unifont'
ends 0 ./total --licenses
has out 'DejaVu'

# The language server.
for message in '"id":1,"method":"initialize","params":{}' '"id":2,"method":"shutdown"' '"method":"exit"'; do
  message="{\"jsonrpc\":\"2.0\",$message}"
  printf 'Content-Length: %d\r\n\r\n%s' ${#message} "$message"
done >session
ends 0 "$tool" lsp <session
ends 0 "$tool" lsp --stdio <session
has out hoverProvider

# The IR, whose text may change.
ends 0 "$tool" countdown.sprd --emit ir
ends 0 "$tool" countdown.sprd --emit rust
has out 'fn main()'
