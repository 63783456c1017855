// The built modules, under Node.js and without a page.

import { readFileSync } from "node:fs";

import { Instance } from "../src/engine/instance.ts";

/** Gives a function that makes an instance. That is a function too, which throws if a request fails. */
export function loadModule(path) {
  const module = new WebAssembly.Module(readFileSync(path));
  return () => {
    const instance = new Instance(module);
    return (request, bytes?) => {
      const { value, attachment, error } = instance.call(request, bytes);
      if (error !== undefined) throw new Error(error);
      return attachment ? { value, attachment } : value;
    };
  };
}

/** Runs a SPREADSHEET program to its end as the page does: in slices, with a frame after each. */
export function runSheet(call, source, input = "", options = []) {
  const frame = { columns: { start: 0, end: 16 }, rows: { start: 0, end: 24 } };
  call({ load: { source, input, options } });
  let status = call({ command: "run" });
  let slice = 30;
  while (status.state === "moving") {
    status = call({ command: { advance: slice } });
    const start = performance.now();
    call({ command: { frame } });
    slice = Math.min(Math.max(30, 9 * (performance.now() - start)), 500);
  }
  return { ...status, output: call({ command: { output: 1 << 20 } }) };
}
