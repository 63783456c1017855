// The state of the run, on the buttons that drive it and in the line beside them.

import { byId, setText } from "../dom.ts";

export interface Progress {
  state: string;
  figures: string;
  pace: "paused" | "playing" | "running";
  /** Whether there is a CSV file to download. */
  hasResult?: boolean;
}

export class Transport {
  readonly #state = byId("state", HTMLElement);
  readonly #figures = byId("figures", HTMLElement);
  readonly #result = byId("download-csv", HTMLButtonElement);

  show({ state, figures, pace, hasResult = false }: Progress): void {
    setText(this.#state, state);
    this.#state.dataset.state = state;
    setText(this.#figures, figures);
    relabel("play", pace === "playing" ? "Pause" : "Play");
    relabel("run", pace === "running" ? "Stop" : "Run");
    this.#result.disabled = !hasResult;
  }
}

/** The style sheet chooses the icon by the label. */
function relabel(id: string, label: string): void {
  const button = byId(id, HTMLButtonElement);
  if (button.dataset.label === label) return;
  button.dataset.label = label;
  setText(byId(`${id}-label`, HTMLElement), label);
}
