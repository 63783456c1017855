// The run of the open work, which starts again when that changes.

import type { Coord } from "../protocol.ts";
import type { Work } from "../work/work.ts";
import { EcoslRun } from "./ecosl-run.ts";
import { type Pace, type Position, SheetRun } from "./sheet-run.ts";
import type { Stage } from "./stage.ts";

/** Milliseconds after the last key. */
const DELAY = 300;

export class Runner {
  readonly #stage: Stage;
  readonly #work: () => Work;
  #run: SheetRun | EcoslRun | undefined;
  /** Set while the run is of an older text. */
  #timer: number | undefined;

  constructor(stage: Stage, work: () => Work) {
    this.#stage = stage;
    this.#work = work;
  }

  /** The run that is on show, which may be of an older text. */
  get run(): SheetRun | EcoslRun | undefined {
    return this.#run;
  }

  get sheet(): SheetRun | undefined {
    return this.#run instanceof SheetRun ? this.#run : undefined;
  }

  /** Starts work that has just been opened. */
  open(): void {
    const { grid, inspector, output, transport } = this.#stage;
    grid.clear();
    inspector.clear();
    output.clear();
    transport.show({ state: "loading", figures: "", pace: "paused" });
    this.#start({ pace: "playing", tick: 0 });
  }

  /** Starts again once the typing pauses, and goes on as before. */
  changed(): void {
    clearTimeout(this.#timer);
    // Ending the run while keys in the grid are still on their way would lose them.
    this.#timer = setTimeout(() => (this.sheet?.isNavigating ? this.changed() : this.#start(this.#position)), DELAY);
  }

  rewind(): void {
    this.#start({ ...this.#position, pace: "paused", tick: 0 });
  }

  step(ticks: number): void {
    if (this.#timer !== undefined) this.#start(this.#position);
    this.sheet?.step(ticks);
  }

  /** Goes on at a pace, or stops if that is the present one. A program that has ended starts again. */
  toggle(pace: Pace): void {
    const run = this.#run;
    const isStale = this.#timer !== undefined;
    if (run instanceof EcoslRun && run.isRunning) {
      this.#cancelRestart();
      run.stop();
    } else if (run instanceof SheetRun && run.pace === pace) {
      run.setPace("paused");
    } else if (run instanceof SheetRun && !run.hasEnded && !isStale) {
      run.setPace(pace);
    } else {
      this.#start({ ...this.#position, pace });
    }
  }

  /** The cell that is selected once the commands so far have been obeyed. */
  async selectedCell(): Promise<Coord | undefined> {
    return this.sheet?.navigate({ move: [0, 0] });
  }

  get #position(): Position {
    return this.sheet?.position ?? { pace: "running", tick: 0 };
  }

  #start(position: Position): void {
    this.#cancelRestart();
    this.#run?.close();
    const work = this.#work();
    this.#run = work.language === "sprd" ? new SheetRun(work, this.#stage, position) : new EcoslRun(work, this.#stage);
  }

  #cancelRestart(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
