// The Markdown that sprd-tools writes: paragraphs, rules, code, bold and escapes. All else stays text.

import { element } from "../dom.ts";

export function renderMarkdown(markdown: string): HTMLElement {
  return element("div", "markdown", ...markdown.split("\n\n").map(block));
}

function block(text: string): HTMLElement {
  if (text === "---") return element("hr");
  const code = /^```\w*\n(.*)\n```$/s.exec(text)?.[1];
  if (code !== undefined) return element("pre", "", code);
  return element("p", "", ...text.split(/(\\[^\w\s]|\\_|`[^`]+`|\*\*[^*]+\*\*)/).map(inline));
}

/** Splitting leaves the marked pieces at the odd positions. */
function inline(piece: string, position: number): Node | string {
  if (position % 2 === 0) return piece;
  if (piece.startsWith("\\")) return piece.slice(1);
  return piece.startsWith("`") ? element("code", "", piece.slice(1, -1)) : element("strong", "", piece.slice(2, -2));
}
