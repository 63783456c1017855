// A SPREADSHEET program in its worker, which runs it in slices so that the page can look and interrupt in between.

import { Engine } from "../engine/engine.ts";
import { argumentsOf } from "../engine/options.ts";
import type { Command, Coord, Frame, Navigation, Output, Status } from "../protocol.ts";
import { count, messageOf } from "../words.ts";
import type { Work } from "../work/work.ts";
import { coalesced, type Run, type Stage } from "./stage.ts";

/** Milliseconds. A slice is longer if frames are costly, so that they take about a tenth of the time. */
const SLICE = 30;
const LONGEST_SLICE = 500;
const MOST_FRAMES_IN_A_SECOND = 60;
/** Bytes of output that are shown while the program moves, and when it rests. */
const OUTPUT_MOVING = 8 << 10;
const OUTPUT_RESTING = 256 << 10;

const STATE_WORDS: Record<Status["state"], string> = {
  invalid: "not run",
  ready: "paused",
  moving: "seeking",
  waiting: "waiting for input",
  halted: "halted",
  failed: "failed",
};

export type Pace = "paused" | "playing" | "running";

/** What a run takes over from the one before an edit. */
export interface Position {
  pace: Pace;
  /** Where a paused run goes. */
  tick: number;
  cursor?: Coord;
}

export class SheetRun implements Run {
  readonly refresh = coalesced(() => this.#advance().catch((error: unknown) => this.#fail(error)));
  readonly #engine = new Engine("sheet");
  readonly #stage: Stage;
  readonly #loaded: Promise<unknown>;
  readonly #position: Position;
  #state: Status["state"] = "invalid";
  #timer: number | undefined;
  #ticksInFrame = 1;
  #isFrameDue = false;
  #hasLoaded = false;
  #hasAsked = false;
  #navigations = 0;
  #revealsCursor = false;
  #slice = SLICE;
  #shownOutput = "";

  constructor({ source, input, options, speed }: Work, stage: Stage, position: Position) {
    this.#stage = stage;
    this.#position = { ...position };
    this.#loaded = this.#engine.call({ load: { source, input: input || null, options: argumentsOf(options) } });
    if (position.cursor) void this.#command({ point: position.cursor });
    if (position.pace === "running") void this.#command("run");
    if (position.pace === "paused") void this.#command({ step: position.tick });
    this.setSpeed(speed);
    this.refresh();
  }

  get position(): Position {
    return this.#position;
  }

  /** Whether the cursor has yet to arrive where it was sent. */
  get isNavigating(): boolean {
    return this.#navigations > 0;
  }

  get hasEnded(): boolean {
    return this.#state === "halted" || this.#state === "failed";
  }

  /** The pace that the user sees, which is none once the program has ended. */
  get pace(): Pace {
    return this.hasEnded || this.#state === "invalid" ? "paused" : this.#position.pace;
  }

  setSpeed(ticksInSecond: number): void {
    clearInterval(this.#timer);
    this.#ticksInFrame = Math.ceil(ticksInSecond / MOST_FRAMES_IN_A_SECOND);
    this.#timer = setInterval(() => this.#play(), (1000 * this.#ticksInFrame) / ticksInSecond);
  }

  setPace(pace: Pace): void {
    this.#position.pace = pace;
    void this.#command(pace === "running" ? "run" : "pause");
  }

  step(ticks: number): void {
    if (this.#position.pace !== "paused") this.setPace("paused");
    void this.#command({ step: ticks });
  }

  /** Gives the program a line, or the end of input. It need not be waiting yet. */
  type(line: string | null): void {
    void this.#command({ type: line });
  }

  /** Gives the cell that it comes to. */
  async navigate(to: Navigation | { point: Coord } | "nextChange"): Promise<Coord | undefined> {
    this.#navigations += 1;
    const status = await this.#command(to);
    this.#navigations -= 1;
    if (!status) return undefined;
    this.#revealsCursor = true;
    this.#position.cursor = status.cursor;
    this.refresh();
    return status.cursor;
  }

  close(): void {
    clearInterval(this.#timer);
    this.#engine.close();
  }

  async #command(command: Command): Promise<Status | undefined> {
    const reply = this.#engine.call<Status>({ command });
    this.refresh();
    try {
      return await reply;
    } catch (error) {
      // The output panel says why a program that did not load, or has crashed, takes no commands.
      if (this.#hasLoaded && !this.#engine.hasCrashed) this.#stage.notify(messageOf(error));
      return undefined;
    }
  }

  /** A machine that cannot keep up plays more slowly. */
  #play(): void {
    if (this.#position.pace !== "playing" || this.#state !== "ready" || this.#isFrameDue) return;
    this.#isFrameDue = true;
    void this.#command({ step: this.#ticksInFrame });
  }

  async #advance(): Promise<void> {
    await this.#loaded;
    this.#hasLoaded = true;
    const { grid, inspector, output } = this.#stage;
    const revealsCursor = this.#revealsCursor;
    this.#revealsCursor = false;
    // These two are sent together, so that no command comes between them.
    const advancing = this.#engine.call<Status>({ command: { advance: this.#slice } });
    const framing = this.#engine.call<Frame>({ command: { frame: grid.window } });
    const [advancedAt, status, frame] = await Promise.all([advancing.then(() => performance.now()), advancing, framing]);
    this.#slice = Math.min(Math.max(SLICE, 9 * (performance.now() - advancedAt)), LONGEST_SLICE);
    this.#state = status.state;
    if (status.state !== "invalid" && status.state !== "moving") this.#position.tick = status.tick;

    const isResting = status.state !== "moving" && (status.state !== "ready" || this.pace === "paused");
    const bytes = isResting ? OUTPUT_RESTING : OUTPUT_MOVING;
    const wanted = `${Math.min(bytes, status.printed)} of ${status.printed}`;
    if (wanted !== this.#shownOutput) {
      output.showText(await this.#engine.call<Output>({ command: { output: bytes } }));
      this.#shownOutput = wanted;
    }
    grid.show(frame.grid);
    if (revealsCursor) grid.revealCursor();
    inspector.show(frame.selection);
    this.#report(status);
    this.#isFrameDue = false;
    if (status.state === "moving") this.refresh();
  }

  #report({ state, error, warnings, tick, cells }: Status): void {
    const { output, transport } = this.#stage;
    const isOnItsWay = (state === "ready" || state === "moving") && this.pace !== "paused";
    output.showMessages(warnings, error);
    this.#hasAsked ||= state === "waiting";
    output.showPrompt(this.#hasAsked && !this.hasEnded);
    transport.show({
      state: isOnItsWay ? this.pace : STATE_WORDS[state],
      figures: `tick ${tick.toLocaleString("en")} · ${count(cells, "cell")}`,
      pace: this.pace,
    });
  }

  #fail(error: unknown): void {
    this.#state = "failed";
    this.#stage.output.showMessages([], messageOf(error));
    this.#stage.output.showPrompt(false);
    this.#stage.transport.show({ state: "failed", figures: "", pace: "paused" });
  }
}
