// EcoSL's cases, on the WebAssembly. sprd-transpile/tests/ecosl/case.rs describes their fields.

import { readdirSync } from "node:fs";

import { expect, test } from "@playwright/test";
import iconv from "iconv-lite";
import { parse } from "smol-toml";

import { loadModule } from "../headless.ts";
import { pathOf, read } from "../project.ts";

const CASES = "sprd-transpile/tests/ecosl/cases";
const DEFAULT_SOURCE = 'conout(rows(), " ", sum(column("amount")));';
/** These recurse 10,000 deep. JavaScript's stack may end before that, and then the message has to say so. */
const DEEP = /^(calls_nest_ten_thousand_deep|error_one_call_deeper|error_.*recursion.*)$/;

const start = loadModule(pathOf("playground/dist/ecosl.wasm"));

const encode = (text, encoding = "utf-8") => (encoding === "bytes" ? Buffer.from(text, "latin1") : iconv.encode(text, encoding));

/** As the command line would run it. */
function run({ source = DEFAULT_SOURCE, files = [], encoding, options = [] }) {
  const call = start();
  files.forEach((file, at) => call({ file: `${at + 1}.csv` }, encode(file, encoding)));
  const printsSheet = options.includes("--output");
  const ran = { output: "", warnings: [], error: null, after: encode(files[0] ?? "", encoding) };
  try {
    const report = call({ run: { source, options: options.filter((option) => option !== "--output" && option !== "-") } });
    Object.assign(ran, { output: report.output.text, warnings: report.warnings, error: report.error });
    if (ran.error !== null || !(printsSheet || options.includes("--in-place"))) return ran;
    const { value: warning, attachment } = call({ command: "csv" });
    if (warning) ran.warnings.push(warning);
    if (printsSheet) ran.output += new TextDecoder().decode(attachment);
    else ran.after = Buffer.from(attachment);
  } catch (error) {
    ran.error = error.message;
  }
  return ran;
}

for (const file of readdirSync(pathOf(CASES)).filter((file) => file.endsWith(".toml"))) {
  test(`the cases in ${file}`, () => {
    for (const [name, fields] of Object.entries(parse(read(`${CASES}/${file}`)))) {
      const { output, status = 0, warns = false, error_line, says = [], after, encoding } = fields;
      const ran = run(fields);
      if (DEEP.test(name) && ran.error?.includes("the browser's stack")) continue;

      const warnings = typeof warns === "boolean" ? ran.warnings.length > 0 : ran.warnings.length;
      const said = [...ran.warnings, ran.error].join("\n");
      expect.soft({ output: ran.output, fails: ran.error !== null, warnings }, `${name}: ${said}`).toEqual({
        output,
        fails: status !== 0,
        warnings: warns,
      });
      if (error_line) expect.soft(ran.error, name).toContain(`program.ecosl:${error_line}:`);
      if (after !== undefined) expect.soft(ran.after, name).toEqual(encode(after, encoding));
      for (const words of says) expect.soft(said, name).toContain(words.replace(/^p\.ecosl/, "program.ecosl"));
    }
  });
}
