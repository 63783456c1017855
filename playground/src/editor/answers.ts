import type { ChangeSpec, Text } from "@codemirror/state";

import { Engine } from "../engine/engine.ts";
import type { Language, Point, Questions, Replacement, Span } from "../protocol.ts";

/** Puts the editor's questions to sprd-tools, in a worker that no program runs in. */
export class Answers {
  readonly #language: Language;
  readonly #currentText: () => Text;
  #engine: Engine | undefined;
  #opened: Text | undefined;

  constructor(language: Language, currentText: () => Text) {
    this.#language = language;
    this.#currentText = currentText;
  }

  /** There is no answer if the text has changed meanwhile, or if the worker has failed. The run reports such a failure. */
  async ask<K extends keyof Questions>(
    question: K,
    argument: Questions[K]["argument"],
  ): Promise<Questions[K]["answer"] | undefined> {
    if (!this.#engine || this.#engine.hasCrashed) {
      this.close();
      this.#engine = new Engine(this.#language === "sprd" ? "sheet" : "ecosl");
    }
    const text = this.#currentText();
    const opening = text === this.#opened ? undefined : this.#engine.call({ open: text.toString() });
    this.#opened = text;
    const asking = this.#engine.call<Questions[K]["answer"]>({ ask: { [question]: argument } });
    try {
      const [, answer] = await Promise.all([opening, asking]);
      return text === this.#currentText() ? answer : undefined;
    } catch {
      return undefined;
    }
  }

  close(): void {
    this.#engine?.close();
    this.#opened = undefined;
  }
}

export function pointAt(text: Text, offset: number): Point {
  const line = text.lineAt(offset);
  return [line.number - 1, offset - line.from];
}

export function offsetOf(text: Text, [line, column]: Point): number {
  return text.line(line + 1).from + column;
}

export function rangeOf(text: Text, { from, to }: Span): { from: number; to: number } {
  return { from: offsetOf(text, from), to: offsetOf(text, to) };
}

export function changeOf(text: Text, replacement: Replacement): ChangeSpec {
  return { ...rangeOf(text, replacement.span), insert: replacement.text };
}
