// The dialog with a link to the open work.

import { byId, onClick, setText } from "../dom.ts";
import { Latest } from "../latest.ts";
import { messageOf } from "../words.ts";
import { encodeLink } from "../work/link.ts";
import type { Work } from "../work/work.ts";

export class ShareDialog {
  readonly #dialog = byId("share-dialog", HTMLDialogElement);
  readonly #link = byId("link", HTMLInputElement);
  readonly #note = byId("share-note", HTMLElement);
  readonly #withFiles = byId("with-files", HTMLInputElement);
  readonly #copy = onClick("copy-link", () => void this.#copyLink());
  readonly #encoding = new Latest();
  readonly #work: () => Work;

  constructor(work: () => Work) {
    this.#work = work;
    this.#withFiles.addEventListener("change", () => void this.#encode());
    this.#link.addEventListener("focus", () => this.#link.select());
  }

  open(): void {
    // A file is private until its owner says otherwise.
    this.#withFiles.checked = false;
    byId("files-choice", HTMLElement).hidden = this.#work().files.length === 0;
    void this.#encode();
    this.#dialog.showModal();
  }

  async #encode(): Promise<void> {
    const isCurrent = this.#encoding.claim();
    const work = this.#work();
    this.#link.value = "";
    this.#copy.disabled = true;
    setText(this.#note, "");
    try {
      const fragment = await encodeLink({ ...work, files: this.#withFiles.checked ? work.files : [] });
      if (!isCurrent()) return;
      this.#link.value = new URL(`#${fragment}`, location.href).href;
      this.#copy.disabled = false;
      if (document.activeElement === this.#link) this.#copy.focus();
    } catch (error) {
      if (isCurrent()) setText(this.#note, messageOf(error));
    }
  }

  async #copyLink(): Promise<void> {
    const isCurrent = this.#encoding.claim();
    try {
      await navigator.clipboard.writeText(this.#link.value);
      if (isCurrent()) setText(this.#note, "Copied.");
    } catch {
      if (!isCurrent()) return;
      this.#link.focus();
      setText(this.#note, "The browser refused, so copy the link by hand.");
    }
  }
}
