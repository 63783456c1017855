// A window on a sheet of any size. It draws the frames that it is given, and says what the user wants.

import { byId } from "../dom.ts";
import type { Grid, Navigation, Place, Window } from "../protocol.ts";
import type { Zoom } from "../work/work.ts";
import { Axis } from "./axis.ts";
import { Painter } from "./painter.ts";

const NO_LINES = { total: 0, first: 0, numbers: [] };
const EMPTY: Grid = { columns: NO_LINES, rows: NO_LINES, cells: [], cursor: { column: 0, row: 0 } };

export interface GridListener {
  /** Other cells have come into view. */
  scrolled(): void;
  navigate(to: Navigation): void;
  /** With what has been typed, or else to change what is there. */
  edit(typed?: string): void;
  erase(): void;
}

export class GridView {
  readonly #scroller = byId("grid", HTMLElement);
  readonly #extent = byId("grid-extent", HTMLElement);
  readonly #body = byId("grid-body", HTMLElement);
  readonly #cursor = byId("cursor", HTMLElement);
  readonly #plane = byId("plane", HTMLElement);
  readonly #columnHeadings = byId("column-headings", HTMLElement);
  readonly #rowHeadings = byId("row-headings", HTMLElement);
  readonly #painter = new Painter(byId("cells", HTMLElement), this.#columnHeadings, this.#rowHeadings);
  readonly #listener: GridListener;
  #grid = EMPTY;
  #columns = new Axis(0, 1, 1);
  #rows = new Axis(0, 1, 1);

  constructor(listener: GridListener) {
    this.#listener = listener;
    this.#scroller.addEventListener("scroll", () => this.#moved());
    this.#scroller.addEventListener("keydown", (event) => this.#pressed(event));
    this.#body.addEventListener("click", (event) => this.#clicked(event));
    new ResizeObserver(() => this.#resized()).observe(this.#body);
  }

  get window(): Window {
    return {
      columns: this.#columns.window(this.#scroller.scrollLeft),
      rows: this.#rows.window(this.#scroller.scrollTop),
    };
  }

  setZoom(zoom: Zoom): void {
    this.#scroller.dataset.zoom = zoom;
    this.#resized();
    this.revealCursor();
  }

  clear(): void {
    this.show(EMPTY);
  }

  show(grid: Grid): void {
    const old = this.#grid;
    this.#grid = grid;
    this.#painter.paint(grid);
    const digits = Math.max(2, ...grid.rows.numbers.map((number) => String(number).length));
    this.#scroller.style.setProperty("--row-digits", String(digits));
    this.#cursor.style.setProperty("--column", String(grid.cursor.column - grid.columns.first));
    this.#cursor.style.setProperty("--row", String(grid.cursor.row - grid.rows.first));
    if (String(linesOf(old)) !== String(linesOf(grid))) this.#measure();
    this.#align();
  }

  revealCursor(): void {
    const { column, row } = this.#grid.cursor;
    this.#scroller.scrollTo(
      this.#columns.reveal(this.#scroller.scrollLeft, column),
      this.#rows.reveal(this.#scroller.scrollTop, row),
    );
  }

  focus(): void {
    this.#scroller.focus({ preventScroll: true });
  }

  #measure(): void {
    const style = getComputedStyle(this.#scroller);
    const pixels = (property: string) => parseFloat(style.getPropertyValue(property));
    const [columns, rows] = linesOf(this.#grid);
    this.#columns = new Axis(columns, pixels("--cell-width"), this.#body.clientWidth);
    this.#rows = new Axis(rows, pixels("--cell-height"), this.#body.clientHeight);
    this.#extent.style.width = `${this.#columns.length + this.#body.offsetLeft}px`;
    this.#extent.style.height = `${this.#rows.length + this.#body.offsetTop}px`;
  }

  /** Shifts the frame to where it belongs at the present scroll position. */
  #align(): void {
    const x = this.#grid.columns.first * this.#columns.size - this.#columns.offset(this.#scroller.scrollLeft);
    const y = this.#grid.rows.first * this.#rows.size - this.#rows.offset(this.#scroller.scrollTop);
    this.#plane.style.translate = `${x}px ${y}px`;
    this.#columnHeadings.style.translate = `${x}px 0`;
    this.#rowHeadings.style.translate = `0 ${y}px`;
  }

  #resized(): void {
    this.#measure();
    this.#moved();
  }

  #moved(): void {
    this.#align();
    this.#listener.scrolled();
  }

  #clicked({ target, clientX, clientY, detail: clicks }: MouseEvent): void {
    if (target instanceof HTMLInputElement) return;
    const { left, top } = this.#plane.getBoundingClientRect();
    const place: Place = {
      column: Math.max(this.#grid.columns.first + Math.floor((clientX - left) / this.#columns.size), 0),
      row: Math.max(this.#grid.rows.first + Math.floor((clientY - top) / this.#rows.size), 0),
    };
    this.#listener.navigate({ select: place });
    if (clicks === 2) this.#listener.edit();
  }

  #pressed(event: KeyboardEvent): void {
    if (event.target !== this.#scroller || event.altKey) return;
    const { key } = event;
    const isModified = event.ctrlKey || event.metaKey;
    const navigation = this.#navigation(key, isModified);
    if (navigation) this.#listener.navigate(navigation);
    else if (isModified) return;
    else if (key === "Enter" || key === "F2") this.#listener.edit();
    else if (key === "Delete" || key === "Backspace") this.#listener.erase();
    else if (/^\S$/u.test(key)) this.#listener.edit(key);
    else return;
    event.preventDefault();
  }

  #navigation(key: string, isModified: boolean): Navigation | undefined {
    const { columns, rows, cursor } = this.#grid;
    const lastRow = Math.max(rows.total - 1, 0);
    const keys: Record<string, Navigation> = {
      ArrowLeft: { move: [-1, 0] },
      ArrowRight: { move: [1, 0] },
      ArrowUp: { move: [0, -1] },
      ArrowDown: { move: [0, 1] },
      PageUp: { move: [0, -this.#rows.linesInPage] },
      PageDown: { move: [0, this.#rows.linesInPage] },
      Home: { select: { column: 0, row: isModified ? 0 : cursor.row } },
      End: { select: { column: Math.max(columns.total - 1, 0), row: isModified ? lastRow : cursor.row } },
    };
    return keys[key];
  }
}

/** How many columns and rows reach up to the last in use, or to the cursor. */
function linesOf({ columns, rows, cursor }: Grid): [number, number] {
  return [Math.max(columns.total, cursor.column + 1), Math.max(rows.total, cursor.row + 1)];
}
