// The elements of the cells and headings in a frame. Each is kept while its place is in view, so that styles can fade.

import { element, setText } from "../dom.ts";
import type { Grid, Headings } from "../protocol.ts";

interface Item {
  /** The style sheet places an element by these. */
  column: number;
  row: number;
  text: string;
  label: string;
  className: string;
}

class Layer {
  readonly #parent: HTMLElement;
  #shown = new Map<string, { item: Item; node: HTMLElement }>();

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  paint(items: Map<string, Item>): void {
    for (const [key, { node }] of this.#shown) {
      if (items.has(key)) continue;
      node.remove();
      this.#shown.delete(key);
    }
    for (const [key, item] of items) {
      const old = this.#shown.get(key);
      const node = old?.node ?? this.#parent.appendChild(element("div"));
      if (!old) node.dataset.at = key;
      if (item.column !== old?.item.column) node.style.setProperty("--column", String(item.column));
      if (item.row !== old?.item.row) node.style.setProperty("--row", String(item.row));
      if (item.className !== old?.item.className) node.className = item.className;
      if (item.label !== old?.item.label) node.dataset.label = item.label;
      if (item.text !== old?.item.text) setText(node, item.text);
      this.#shown.set(key, { item, node });
    }
  }
}

export class Painter {
  readonly #cells: Layer;
  readonly #columns: Layer;
  readonly #rows: Layer;

  constructor(cells: HTMLElement, columns: HTMLElement, rows: HTMLElement) {
    this.#cells = new Layer(cells);
    this.#columns = new Layer(columns);
    this.#rows = new Layer(rows);
  }

  /** Positions count from the frame's first column and row. */
  paint({ columns, rows, cells, cursor }: Grid): void {
    const items = new Map<string, Item>();
    for (const [column, row, text, label, classes] of cells) {
      const key = `${columns.numbers[column] ?? ""},${rows.numbers[row] ?? ""}`;
      items.set(key, { column, row, text, label, className: `cell ${classes}` });
    }
    this.#cells.paint(items);
    this.#columns.paint(headings(columns, cursor.column));
    this.#rows.paint(headings(rows, cursor.row));
  }
}

function headings({ first, numbers }: Headings, cursor: number): Map<string, Item> {
  const items = new Map<string, Item>();
  for (const [at, number] of numbers.entries()) {
    const classes = ["heading"];
    if (first + at === cursor) classes.push("current");
    if (number - (numbers[at - 1] ?? number) > 1) classes.push("fold");
    if (number % 5 === 0) classes.push("round");
    items.set(String(number), { column: at, row: at, text: String(number), label: "", className: classes.join(" ") });
  }
  return items;
}
