/** Browsers lay out nothing much longer, so a longer axis scrolls by more than a pixel for each pixel. */
const MOST_PIXELS = 8_000_000;
/** So many lines are drawn beyond each edge, so that scrolling shows no gap while the next frame is on its way. */
const OVERSCAN = 6;
/** So many empty lines can be scrolled to after the last in use. */
const SPARE = 3;

/** The arithmetic of scrolling through columns or rows. Lengths are in pixels. */
export class Axis {
  readonly #lines: number;
  /** Of one line. */
  readonly size: number;
  /** What is visible beside the headings. */
  readonly #room: number;

  constructor(linesInUse: number, size: number, room: number) {
    this.#lines = linesInUse + SPARE;
    this.size = size;
    this.#room = Math.max(room, size);
  }

  /** The length to scroll through. */
  get length(): number {
    return Math.min(this.#lines * this.size, MOST_PIXELS);
  }

  get linesInPage(): number {
    return Math.floor(this.#room / this.size);
  }

  /** How far from the first line's start the visible part starts. */
  offset(scroll: number): number {
    return Math.round(scroll * this.#scale);
  }

  window(scroll: number): { start: number; end: number } {
    const first = Math.max(Math.floor(this.offset(scroll) / this.size), 0);
    return { start: Math.max(first - OVERSCAN, 0), end: first + this.linesInPage + 2 + OVERSCAN };
  }

  /** The scroll position that shows a line. A distant one comes to the middle. */
  reveal(scroll: number, line: number): number {
    const offset = this.offset(scroll);
    const highest = line * this.size;
    const lowest = highest + this.size - this.#room;
    if (lowest <= offset && offset <= highest) return scroll;
    const nearest = offset < lowest ? lowest : highest;
    const isNear = Math.abs(nearest - offset) <= this.#room && this.#scale === 1;
    return (isNear ? nearest : (lowest + highest) / 2) / this.#scale;
  }

  get #scale(): number {
    const whole = this.#lines * this.size;
    return whole <= MOST_PIXELS ? 1 : (whole - this.#room) / (MOST_PIXELS - this.#room);
  }
}
