// The field in which a cell is edited in place.

import { byId } from "../dom.ts";
import type { Coord } from "../protocol.ts";

export interface Entries {
  entryOf(cell: Coord): Promise<string>;
  enter(cell: Coord, entry: string): Promise<void>;
}

interface Edit {
  cell: Promise<Coord | undefined>;
  isChanged: boolean;
}

export class EntryField {
  readonly #field = byId("entry", HTMLInputElement);
  readonly #entries: Entries;
  #edit: Edit | undefined;

  constructor(entries: Entries, focusGrid: () => void) {
    this.#entries = entries;
    this.#field.addEventListener("input", () => {
      if (this.#edit) this.#edit.isChanged = true;
    });
    this.#field.addEventListener("blur", () => void this.#finish());
    this.#field.addEventListener("keydown", ({ key, isComposing }) => {
      if (isComposing) return;
      if (key === "Escape") this.#edit = undefined;
      if (key === "Escape" || key === "Enter") focusGrid();
    });
  }

  /** The field opens at once, so that no key is lost while the worker says which cell is selected. */
  async start(cell: Promise<Coord | undefined>, typed: string | undefined): Promise<void> {
    const edit = { cell, isChanged: typed !== undefined };
    this.#edit = edit;
    this.#field.value = typed ?? "";
    this.#field.hidden = false;
    this.#field.focus({ preventScroll: true });
    const coord = await cell;
    const entry = coord ? await this.#entries.entryOf(coord) : "";
    if (this.#edit === edit && !edit.isChanged) this.#field.value = entry;
  }

  cancel(): void {
    this.#edit = undefined;
    this.#field.hidden = true;
  }

  async #finish(): Promise<void> {
    const edit = this.#edit;
    const entry = this.#field.value;
    this.cancel();
    const cell = edit?.isChanged ? await edit.cell : undefined;
    if (cell) await this.#entries.enter(cell, entry);
  }
}
