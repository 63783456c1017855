// For `cargo bench`: `node benchmark.mjs sheet.wasm PROGRAM < INPUT` prints how many bytes of output are not kept, and the rest.

import { readFileSync } from "node:fs";

import { loadModule, runSheet } from "./headless.ts";

const [module, program] = process.argv.slice(2);
const { state, error, output } = runSheet(loadModule(module)(), readFileSync(program, "utf8"), readFileSync(0, "utf8"));
if (state !== "halted") throw new Error(error);
process.stdout.write(`${output.dropped}\n${output.text}`);
