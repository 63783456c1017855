// All about the selected cell.

import { button, byId, element, setText } from "../dom.ts";
import type { Coord, Selection } from "../protocol.ts";

export class Inspector {
  readonly #name = byId("cell-name", HTMLElement);
  readonly #facts = byId("facts", HTMLElement);
  readonly #goTo: (cell: Coord) => void;
  /** While this stays the same so do the elements, and a link can be clicked as the program plays. */
  #outline = "";
  #lines: HTMLElement[] = [];

  constructor(goTo: (cell: Coord) => void) {
    this.#goTo = goTo;
  }

  clear(): void {
    this.show({ name: "Cell", facts: [] });
  }

  show({ name, facts, links = {} }: Selection): void {
    setText(this.#name, name);
    const parts = facts.map(([heading, text]) => {
      const cells = links[heading] ?? [];
      return { heading, cells, lines: cells.length > 1 ? text.split("\n") : [text] };
    });
    const outline = JSON.stringify(parts.map(({ heading, cells, lines }) => [heading, cells, lines.length]));
    if (outline !== this.#outline) {
      this.#outline = outline;
      this.#lines = [];
      this.#facts.replaceChildren();
      for (const { heading, cells, lines } of parts) {
        const nodes = lines.map((_, at) => this.#line(heading, cells[at]));
        this.#lines.push(...nodes);
        this.#facts.append(element("dt", "", heading), element("dd", "", ...nodes));
      }
    }
    const texts = parts.flatMap(({ lines }) => lines);
    this.#lines.forEach((node, at) => setText(node, texts[at] ?? ""));
  }

  #line(heading: string, cell: Coord | undefined): HTMLElement {
    return cell ? button(`link ${heading}`, () => this.#goTo(cell)) : element("div");
  }
}
