// What a program is given: prepared lines or CSV files, and options.

import { button, byId, element, onClick } from "../dom.ts";
import { size } from "../words.ts";
import type { Work } from "../work/work.ts";

const SAMPLE_OPTIONS = { sprd: "--strict --max-ticks 1000", ecosl: "--set NAME=VALUE --decimal comma" };

export interface InputListener {
  changed(changes: Partial<Work>): void;
  /** Files have been chosen, or dropped anywhere on the page. */
  received(files: File[]): void;
}

export class InputPanel {
  readonly #input = byId("input", HTMLTextAreaElement);
  readonly #options = byId("options", HTMLInputElement);
  readonly #files = byId("files", HTMLElement);
  readonly #listener: InputListener;

  constructor(listener: InputListener) {
    this.#listener = listener;
    this.#input.addEventListener("input", () => listener.changed({ input: this.#input.value }));
    this.#options.addEventListener("input", () => listener.changed({ options: this.#options.value }));

    const chooser = byId("chooser", HTMLInputElement);
    onClick("open-csv", () => chooser.click());
    onClick("open-file", () => chooser.click());
    chooser.addEventListener("change", () => {
      listener.received([...(chooser.files ?? [])]);
      chooser.value = "";
    });
    // These come before the editor, which would insert a file's text.
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, (event) => this.#dragged(event), { capture: true });
    }
  }

  open(work: Work): void {
    this.#input.value = work.input;
    this.#options.value = work.options;
    this.#options.placeholder = `such as ${SAMPLE_OPTIONS[work.language]}`;
    this.showFiles(work);
  }

  showFiles({ files }: Work): void {
    const items = files.map((file) => {
      const remove = button("quiet", () => this.#listener.changed({ files: files.filter((it) => it !== file) }), "×");
      remove.setAttribute("aria-label", `Remove ${file.name}`);
      return element("li", "", element("span", "name", file.name), element("small", "", size(file.bytes.length)), remove);
    });
    this.#files.replaceChildren(...items);
  }

  #dragged(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") this.#listener.received([...event.dataTransfer.files]);
  }
}
