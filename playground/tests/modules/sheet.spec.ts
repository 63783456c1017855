// The cases of the engines' tests, on the WebAssembly. Each file describes its fields.

import { readdirSync } from "node:fs";

import { expect, test } from "@playwright/test";
import { parse } from "smol-toml";

import { loadModule, runSheet } from "../headless.ts";
import { pathOf, read } from "../project.ts";

const start = loadModule(pathOf("playground/dist/sheet.wasm"));
const casesIn = (file) => Object.entries(parse(read(`sprd-transpile/tests/engines/cases/${file}.toml`)));

for (const file of ["programs", "optimiser"]) {
  test(`the cases in ${file}.toml`, () => {
    expect(casesIn(file).length).toBeGreaterThan(10);
    for (const [name, { source, input, options, output, status = 0, warns = false, error_line }] of casesIn(file)) {
      const call = start();
      const text = call("decode", Buffer.from(source));
      const ran = runSheet(call, text, input, options);
      expect.soft({ output: ran.output.text, fails: ran.error !== null }, name).toEqual({ output, fails: status !== 0 });
      if (error_line) expect.soft(ran.error, name).toContain(`line ${error_line}:`);

      // The editor gives the warnings about the source, along with those that only `check` gives.
      call({ open: text });
      const warnsOfSource = call({ ask: "problems" }).some(({ severity }) => severity === "warning");
      expect.soft(ran.warnings.length > 0 || (warns && warnsOfSource), name).toBe(warns);
    }
  });
}

test("the cases in expressions.toml", () => {
  const call = start();
  const cases = casesIn("expressions").flatMap(([, group]) => group);
  expect(cases.length).toBeGreaterThan(100);
  const printed = cases.map(([expression]) => [expression, runSheet(call, `S(2,3): (0,0) <= ${expression}`).output.text]);
  expect(printed).toEqual(cases);
});

test("the cases in greedy.toml that need no endless input", () => {
  const options = ["--max-cells=20000", "--max-string=2MiB", "--max-memory=16MiB"];
  for (const [name, { source, limit }] of casesIn("greedy").filter(([, { input }]) => !input)) {
    expect.soft(runSheet(start(), source, "", options).error, name).toMatch(new RegExp(limit.replace(" or ", "|")));
  }
});

test("the examples", () => {
  const files = readdirSync(pathOf("examples"));
  for (const file of files.filter((file) => file.endsWith(".sprd"))) {
    const [input, output] = [".in", ".out"].map((extension) => file.replace(".sprd", extension));
    const ran = runSheet(start(), read(`examples/${file}`), files.includes(input) ? read(`examples/${input}`) : "");
    expect.soft(ran.output.text, file).toBe(read(`examples/${output}`));
  }
});

test("the glider gun follows the rules of Life", () => {
  const call = start();
  const source = read("playground/examples/gun.sprd");
  call({ load: { source, input: "", options: [] } });
  const boardAfter = (ticks) => {
    call({ command: { step: ticks } });
    call({ command: { advance: 1e9 } });
    const { grid } = call({ command: { frame: { columns: { start: 0, end: 41 }, rows: { start: 0, end: 25 } } } });
    return new Set(grid.cells.filter(([, , text]) => text === "1").map(([x, y]) => `${x},${y}`));
  };
  let board = boardAfter(64);
  expect(board.size).toBe(36);
  for (let generation = 0; generation < 100; generation++) {
    const next = new Set();
    for (let x = 1; x <= 40; x++) {
      for (let y = 1; y <= 24; y++) {
        const around = [-1, 0, 1].flatMap((right) => [-1, 0, 1].map((down) => `${x + right},${y + down}`));
        const alive = around.filter((square) => board.has(square)).length;
        if (alive === 3 || (alive === 4 && board.has(`${x},${y}`))) next.add(`${x},${y}`);
      }
    }
    board = boardAfter(1);
    expect([...board].sort()).toEqual([...next].sort());
  }
});

test("a cell that is typed in the grid changes its line, and keeps its label", () => {
  const call = start();
  const source = 'V(1,0): "é😀" // name\nS(2,0): (0,0) <= 1\nI(3,0)';
  call({ open: source });
  const lines = source.split("\n");
  const offset = ([line, column]) => lines.slice(0, line).reduce((sum, text) => sum + text.length + 1, column);
  for (const [x, entry, expected] of [
    [1, "2 3 +", "V(1,0): 2 3 + // name\nS(2,0): (0,0) <= 1\nI(3,0)"],
    [1, "I", "I(1,0) // name\nS(2,0): (0,0) <= 1\nI(3,0)"],
    [2, "", 'V(1,0): "é😀" // name\nI(3,0)'],
    [4, "F: None <= None", `${source}\nF(4,0): None <= None\n`],
  ]) {
    const { span, text } = call({ ask: { enter: [x, 0, entry] } });
    expect(source.slice(0, offset(span.from)) + text + source.slice(offset(span.to))).toBe(expected);
  }
  expect([1, 2, 3, 4].map((x) => call({ ask: { definition: [x, 0] } }).entry)).toEqual(['"é😀"', "S: (0,0) <= 1", "I", null]);
});
