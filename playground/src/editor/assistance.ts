// Problems, hover and completion.

import { autocompletion, type Completion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { type Diagnostic, linter, lintGutter } from "@codemirror/lint";
import type { Extension, Text } from "@codemirror/state";
import { type EditorView, hoverTooltip } from "@codemirror/view";

import { element } from "../dom.ts";
import type * as protocol from "../protocol.ts";
import { type Answers, changeOf, pointAt, rangeOf } from "./answers.ts";
import { renderMarkdown } from "./markdown.ts";

export function assistance(answers: Answers): Extension {
  const lint = async ({ state: { doc } }: EditorView) => {
    const problems = await answers.ask("problems", null);
    return (problems ?? []).map((problem) => diagnostic(doc, problem));
  };
  const hover = async ({ state: { doc } }: EditorView, offset: number, side: number) => {
    const found = await answers.ask("hover", pointAt(doc, side < 0 ? Math.max(offset - 1, 0) : offset));
    if (!found) return null;
    const { from, to } = rangeOf(doc, found.span);
    return { pos: from, end: to, create: () => ({ dom: renderMarkdown(found.markdown) }) };
  };
  return [
    linter(lint, { delay: 250 }),
    lintGutter(),
    hoverTooltip(hover, { hideOnChange: true }),
    autocompletion({ override: [(context) => complete(answers, context)], icons: false }),
  ];
}

function diagnostic(text: Text, { severity, span, message, help, fixes }: protocol.Problem): Diagnostic {
  return {
    ...rangeOf(text, span),
    severity,
    message,
    renderMessage: () => element("span", "", message, help === null ? "" : element("span", "help", help)),
    actions: fixes.map(({ title, replacement }) => ({
      name: title,
      apply: (view) => {
        if (view.state.doc === text) view.dispatch({ changes: changeOf(text, replacement) });
      },
    })),
  };
}

async function complete(answers: Answers, context: CompletionContext): Promise<CompletionResult | null> {
  // One letter is as likely to be an operator.
  if (!context.explicit && !context.matchBefore(/\p{L}[\p{L}\p{N}_]+/u)) return null;
  const text = context.state.doc;
  const found = await answers.ask("completions", pointAt(text, context.pos));
  if (!found?.[0]) return null;
  const { from } = rangeOf(text, found[0].replacement.span);
  return { from, filter: false, options: found.map((each) => completion(text, each)) };
}

function completion(text: Text, { label, detail, markdown, replacement }: protocol.Completion): Completion {
  const { from } = rangeOf(text, replacement.span);
  return {
    label,
    detail,
    ...(markdown === null ? {} : { info: () => renderMarkdown(markdown) }),
    apply: (view, _completion, _from, to) => {
      const changes = { from, to, insert: replacement.text };
      view.dispatch({ changes, selection: { anchor: from + changes.insert.length }, userEvent: "input.complete" });
    },
  };
}
