// An EcoSL program in its worker. It runs in one go, so only ending the worker stops it.

import { Engine } from "../engine/engine.ts";
import { argumentsOf } from "../engine/options.ts";
import type { Frame, Navigation, Output, Report } from "../protocol.ts";
import { count, messageOf } from "../words.ts";
import type { Work } from "../work/work.ts";
import { coalesced, type Run, type Stage } from "./stage.ts";

export class EcoslRun implements Run {
  readonly refresh = coalesced(() => this.#draw().catch((error: unknown) => this.#stage.notify(messageOf(error))));
  readonly #work: Work;
  readonly #stage: Stage;
  #engine = new Engine("ecosl");
  #state: "running" | "finished" | "failed" | "stopped" = "running";
  #hasSheet = false;
  #revealsCursor = false;

  constructor(work: Work, stage: Stage) {
    this.#work = work;
    this.#stage = stage;
    this.#engine.onProgress = (output) => stage.output.showText(output as Output);
    this.#report("");
    void this.#run();
  }

  get isRunning(): boolean {
    return this.#state === "running";
  }

  stop(): void {
    this.#state = "stopped";
    this.#stage.output.showMessages([], null);
    this.#stage.output.showGraphs([]);
    void this.#showFiles();
  }

  async navigate(to: Navigation): Promise<void> {
    if (!this.#hasSheet) return;
    try {
      await this.#engine.call({ command: to });
      this.#revealsCursor = true;
      this.refresh();
    } catch (error) {
      this.#stage.notify(messageOf(error));
    }
  }

  /** The result as a CSV file. Rejects with a message for the user. */
  async csv(): Promise<Uint8Array<ArrayBuffer>> {
    const { value: warning, attachment = new Uint8Array() } = await this.#engine.exchange({ command: "csv" });
    if (typeof warning === "string") this.#stage.notify(warning);
    return attachment;
  }

  close(): void {
    this.#engine.close();
  }

  async #run(): Promise<void> {
    const { output } = this.#stage;
    try {
      const report = await this.#execute(this.#work.source);
      output.showText(report.output);
      output.showGraphs(report.graphs);
      output.showMessages(report.warnings, report.error);
      this.#state = report.error === null ? "finished" : "failed";
    } catch (error) {
      if (!this.#engine.hasCrashed) output.showText({ text: "", dropped: 0 });
      output.showGraphs([]);
      output.showMessages([], messageOf(error));
      this.#state = "failed";
    }
    if (this.#state === "failed") return this.#showFiles();
    this.#hasSheet = true;
    this.refresh();
  }

  async #execute(source: string): Promise<Report> {
    const engine = this.#engine;
    for (const { name, bytes } of this.#work.files) await engine.call({ file: name }, bytes);
    return engine.call<Report>({ run: { source, options: argumentsOf(this.#work.options) } });
  }

  /** A program that did not finish leaves no sheet, so the files are shown as they load. */
  async #showFiles(): Promise<void> {
    this.#engine.close();
    this.#engine = new Engine("ecosl");
    this.#report("");
    this.#hasSheet = await this.#execute("").then(
      ({ error }) => error === null,
      () => false,
    );
    if (this.#hasSheet) return this.refresh();
    this.#stage.grid.clear();
    this.#stage.inspector.clear();
  }

  async #draw(): Promise<void> {
    if (!this.#hasSheet) return;
    const { grid, inspector } = this.#stage;
    const revealsCursor = this.#revealsCursor;
    this.#revealsCursor = false;
    const frame = await this.#engine.call<Frame>({ command: { frame: grid.window } });
    grid.show(frame.grid);
    if (revealsCursor) grid.revealCursor();
    inspector.show(frame.selection);
    this.#report(`${count(frame.grid.rows.total, "row")} · ${count(frame.grid.columns.total, "column")}`);
  }

  #report(figures: string): void {
    const state = this.#state;
    const pace = state === "running" ? "running" : "paused";
    this.#stage.transport.show({ state, figures, pace, hasResult: state === "finished" });
  }
}
