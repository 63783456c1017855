// Highlighting only tells tokens apart by their look, as the grammars in editors/ do. What they mean is for sprd-tools.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

import type { Language } from "../protocol.ts";

type Rules = [pattern: RegExp, tag: string][];

const SPRD: Rules = [
  [/^(\/\/|#!).*/, "comment"],
  [/^"(\\.|[^"\\])*"?|^'(\\.|[^'\\])*'?/, "string"],
  [/^[VSFI]\s*\([^)]*\)/, "labelName"],
  [/^\([-+\d\s.,eE]*\)|^@/, "atom"],
  [/^-?\d+(\.\d+)?(e[+-]?\d+)?|^None\b/i, "number"],
  [/^<=|^[?$]/, "keyword"],
  [/^\w+|^[-+*/%^#~=<>≤≥£]/, "operator"],
];

const ECOSL: Rules = [
  [/^\/\/.*/, "comment"],
  [/^"[^"]*"?|^“[^”]*”?/, "string"],
  [/^(if|else|for|forc|forr|do|while|break|continue|return|cell|group|func)\b/i, "keyword"],
  [/^(true|false|empty)\b/i, "atom"],
  [/^[a-z_]\w*(?=\s*\()/i, "labelName"],
  [/^[a-z_]\w*/i, "variableName"],
  [/^\.\.|^[-+*/%<>=!&|]/, "operator"],
  [/^(\d+(\.(?!\.)\d*)?|\.\d+)(e[+-]?\d+)?/i, "number"],
];

function token(stream: StringStream, rules: Rules): string | null {
  for (const [pattern, tag] of rules) {
    if (stream.match(pattern)) return tag;
  }
  stream.next();
  return null;
}

const languageData = { commentTokens: { line: "//" } };

export const GRAMMARS: Record<Language, Extension> = {
  sprd: StreamLanguage.define({ languageData, token: (stream) => token(stream, SPRD) }),
  ecosl: StreamLanguage.define({
    languageData,
    startState: () => ({ isInComment: false }),
    token(stream, state) {
      if (!state.isInComment && !stream.match("/*")) return token(stream, ECOSL);
      state.isInComment = !stream.match(/^.*?\*\//);
      if (state.isInComment) stream.skipToEnd();
      return "comment";
    },
  }),
};

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: [tags.comment, tags.meta], class: "token-comment" },
    { tag: [tags.string, tags.character], class: "token-string" },
    { tag: [tags.labelName, tags.function(tags.variableName), tags.macroName], class: "token-name" },
    { tag: [tags.atom, tags.typeName, tags.bool], class: "token-address" },
    { tag: tags.number, class: "token-number" },
    { tag: tags.keyword, class: "token-keyword" },
  ]),
);
