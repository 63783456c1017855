// The tab with the generated program. The generator is loaded, and run, only while the tab is open.

import { byId, download, onClick, setText } from "../dom.ts";
import { Engine } from "../engine/engine.ts";
import { argumentsOf } from "../engine/options.ts";
import { Latest } from "../latest.ts";
import { messageOf } from "../words.ts";
import { fileStem, type Work } from "../work/work.ts";

export class RustPanel {
  readonly #listing = byId("listing", HTMLElement);
  readonly #note = byId("rust-note", HTMLElement);
  readonly #download = onClick("download-rust", () => download(this.#file.name, this.#file.code));
  readonly #showing = new Latest();
  #engine: Engine | undefined;
  #file = { name: "", code: "" };

  async show(work: Work): Promise<void> {
    const isCurrent = this.#showing.claim();
    this.#engine?.close();
    this.#engine = new Engine("rust");
    this.#download.disabled = true;
    this.#listing.hidden = true;
    setText(this.#note, "Generating…");
    try {
      const request = { [work.language]: { source: work.source, options: argumentsOf(work.options) } };
      const [code, { showListing }] = await Promise.all([this.#engine.call<string>(request), import("../editor/listing.ts")]);
      if (!isCurrent()) return;
      this.#file = { name: `${fileStem(work)}.rs`, code };
      this.#listing.hidden = false;
      this.#download.disabled = false;
      showListing(this.#listing, code);
      setText(this.#note, "");
    } catch (error) {
      if (!isCurrent()) return;
      setText(this.#note, `error: ${messageOf(error)}`);
    }
    this.#engine.close();
  }
}
