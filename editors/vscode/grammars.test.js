// Runs both grammars in the engine that VS Code has.
"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const test = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const manifest = require("./package.json");

const engine = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(engine).then(() => oniguruma),
  async loadGrammar(scope) {
    const grammar = manifest.contributes.grammars.find((it) => it.scopeName === scope);
    return require(path.join(__dirname, grammar.path));
  },
});

/** Each token that is not blank, as its text and the first two parts of its innermost scope. */
async function tokens(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const found = [];
  let state = textmate.INITIAL;
  for (const line of text.split(/\r?\n/)) {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      const token = line.slice(startIndex, endIndex).trim();
      if (token !== "") {
        found.push([token, scopes.at(-1).split(".").slice(0, 2).join(".")]);
      }
    }
  }
  return found;
}

const CASES = [
  ["sprd", "S (1, -2): @ <= 1", { S: "storage.type", "(1, -2)": "entity.name", "<=": "keyword.control" }],
  ["sprd", "V(1,0): (0,1)$-2.5e3- // sum", { "(0,1)": "variable.other", "-2.5e3": "constant.numeric" }],
  ["sprd", "V(1,0): None 1 le £ >=", { None: "constant.language", le: "keyword.operator", ">=": "invalid.illegal" }],
  ["sprd", "V(1,0): 'a//b\\'' # // c", { "a//b": "string.quoted", "\\'": "constant.character", "// c": "comment.line" }],
  ["sprd", '#!run\nV(1,0): "open\nI(2,0)', { "#!run": "comment.line", I: "storage.type" }],
  ["ecosl", "FORC (x = [1..5:2.]) sum(sum2);", { FORC: "keyword.control", "..": "keyword.operator", 5: "constant.numeric" }],
  ["ecosl", "cell sum2 = avg (.5);", { cell: "storage.type", sum2: "variable.other", avg: "entity.name" }],
  ["ecosl", '"a""\\" /* b\nc */ “d” e', { '""': "constant.character", c: "comment.block", d: "string.quoted" }],
];

for (const [language, text, expected] of CASES) {
  test(`${language}: ${JSON.stringify(text)}`, async () => {
    const scopes = new Map(await tokens(language, text));
    for (const [token, scope] of Object.entries(expected)) {
      assert.equal(scopes.get(token), scope, token);
    }
  });
}

test("only punctuation in the examples is left without a scope", async () => {
  const examples = path.join(__dirname, "../../examples");
  const programs = fs.readdirSync(examples, { recursive: true }).filter((name) => /\.(sprd|ecosl)$/.test(name));
  assert.notEqual(programs.length, 0);
  for (const name of programs) {
    const language = path.extname(name).slice(1);
    for (const [token, scope] of await tokens(language, fs.readFileSync(path.join(examples, name), "utf8"))) {
      if (scope === `source.${language}` || scope === "invalid.illegal") {
        assert.match(token, /^[\s:;,()[\]{}]+$/, name);
      }
    }
  }
});
