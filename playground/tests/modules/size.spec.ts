import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { expect, test } from "@playwright/test";

import { pathOf } from "../project.ts";

test("the WebAssembly and the scripts take at most 3 MB, gzipped", () => {
  const files = readdirSync(pathOf("playground/dist")).filter((file) => /\.(wasm|js)$/.test(file));
  const sizes = files.map((file) => [file, gzipSync(readFileSync(pathOf(`playground/dist/${file}`))).length]);
  const total = sizes.reduce((sum, [, bytes]) => sum + bytes, 0);
  console.log({ ...Object.fromEntries(sizes), total });
  expect(files).toContain("sheet.wasm");
  expect(total).toBeLessThanOrEqual(3_000_000);
});
