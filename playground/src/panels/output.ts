// What a program prints, draws and complains of, and the prompt at which it waits.

import { button, byId, download, element, onClick, onSubmit, setText } from "../dom.ts";
import type { Output } from "../protocol.ts";
import { size } from "../words.ts";

/** Laying out more would make the page stutter. */
const MOST_LINES = 2000;
const MOST_CHARACTERS = 64_000;

export class OutputPanel {
  readonly #scroller = byId("output-scroller", HTMLElement);
  readonly #text = byId("output", HTMLElement);
  readonly #dropped = byId("dropped", HTMLElement);
  readonly #graphs = byId("graphs", HTMLElement);
  readonly #messages = byId("messages", HTMLElement);
  readonly #line = byId("line", HTMLInputElement);
  readonly #prompt: HTMLFormElement;
  #shownMessages = "";

  constructor(type: (line: string | null) => void) {
    this.#prompt = onSubmit("prompt", () => {
      type(this.#line.value);
      this.#line.value = "";
    });
    onClick("end-input", () => type(null));
  }

  clear(): void {
    this.showText({ text: "", dropped: 0 });
    this.showGraphs([]);
    this.showMessages([], null);
    this.showPrompt(false);
  }

  showText({ text, dropped }: Output): void {
    const shown = text.slice(-MOST_CHARACTERS).split("\n").slice(-MOST_LINES).join("\n");
    const leftOut = dropped + new TextEncoder().encode(text.slice(0, text.length - shown.length)).length;
    this.#keepingEnd(() => {
      setText(this.#text, shown);
      setText(this.#dropped, leftOut > 0 ? `The first ${size(leftOut)} are not shown.` : "");
    });
  }

  showMessages(warnings: string[], error: string | null): void {
    const messages = JSON.stringify([warnings, error]);
    if (messages === this.#shownMessages) return;
    this.#shownMessages = messages;
    this.#messages.replaceChildren(...warnings.map((warning) => element("p", "warning", warning)));
    if (error !== null) this.#messages.prepend(element("p", "error", `error: ${error}`));
  }

  /** As images, in which nothing can run. */
  showGraphs(graphs: string[]): void {
    for (const image of this.#graphs.querySelectorAll("img")) URL.revokeObjectURL(image.src);
    this.#graphs.replaceChildren(...graphs.map(figure));
  }

  /** Once open, the prompt stays until the program ends, so that lines can be typed ahead. */
  showPrompt(isOpen: boolean): void {
    if (this.#prompt.hidden !== isOpen) return;
    this.#keepingEnd(() => (this.#prompt.hidden = !isOpen));
    const isBusyElsewhere = document.activeElement?.matches("input, textarea, .cm-content, #grid") ?? false;
    if (isOpen && !isBusyElsewhere) this.#line.focus({ preventScroll: true });
  }

  /** Follows the output, unless the reader has scrolled up. */
  #keepingEnd(change: () => unknown): void {
    const { scrollTop, scrollHeight, clientHeight } = this.#scroller;
    change();
    if (scrollHeight - scrollTop - clientHeight < 24) this.#scroller.scrollTop = this.#scroller.scrollHeight;
  }
}

function figure(svg: string, position: number): HTMLElement {
  const image = element("img");
  image.alt = `Graph ${position + 1}`;
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  return element("figure", "", image, button("", () => download(`graph-${position + 1}.svg`, svg), "Download SVG"));
}
