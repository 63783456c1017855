// The work that is open. The address says which: `#example=FILE`, `#draft=ID` or a link.

import { Latest } from "../latest.ts";
import { messageOf } from "../words.ts";
import { Draft, listDrafts } from "./drafts.ts";
import { fetchExample, FIRST_EXAMPLE } from "./examples.ts";
import { readFiles, workOf } from "./files.ts";
import { decodeLink } from "./link.ts";
import { BLANK, type Work } from "./work.ts";

/** Whether the work is a draft, and if so whether all of it is in storage. */
export type SavingState = "original" | "saving" | "saved" | "unsaved";

export interface WorkspaceListener {
  opened(work: Work): void;
  changed(changes: Partial<Work>): void;
  saving(state: SavingState): void;
  notify(message: string): void;
}

interface Found {
  work: Work;
  draft?: Draft;
  notice?: string;
}

export class Workspace {
  #work = BLANK;
  /** An example or a link has none until it is changed. */
  #draft: Draft | undefined;
  #hasOpened = false;
  #fragment = "";
  readonly #opening = new Latest();
  readonly #receiving = new Latest();
  readonly #saving = new Latest();
  readonly #listener: WorkspaceListener;

  constructor(listener: WorkspaceListener) {
    this.#listener = listener;
  }

  get work(): Work {
    return this.#work;
  }

  get draftId(): string | undefined {
    return this.#draft?.id;
  }

  /** Opens what the address names. If that fails, what was open stays. */
  async followAddress(): Promise<void> {
    const isCurrent = this.#opening.claim();
    const fragment = location.hash.slice(1);
    let notice = "";
    const candidates = this.#hasOpened ? [fragment || usualFragment()] : fallbacks(fragment);
    for (const candidate of candidates) {
      try {
        const found = await find(candidate);
        if (!isCurrent()) return;
        this.#show(found);
        this.#setAddress(candidate);
        return this.#listener.notify(notice || (found.notice ?? ""));
      } catch (error) {
        if (!isCurrent()) return;
        notice ||= messageOf(error);
      }
    }
    if (!this.#hasOpened) this.#show({ work: BLANK });
    this.#setAddress(this.#fragment);
    this.#listener.notify(notice);
  }

  /** Opens new work as a draft of its own. */
  create(work: Work): void {
    history.pushState(null, "");
    this.#show({ work });
    this.#listener.notify("");
    this.change({});
  }

  /** Opens files from the user's computer. Data goes to the open EcoSL program, in place of any of the same name. */
  async receive(chosen: File[]): Promise<void> {
    const isCurrent = this.#receiving.claim();
    try {
      const received = await readFiles(chosen);
      if (!isCurrent()) return;
      if (received.program || this.#work.language !== "ecosl") return this.create(workOf(received));
      const names = new Set(received.files.map(({ name }) => name));
      // An example's file is only there to be tried.
      const kept = this.#draft ? this.#work.files.filter(({ name }) => !names.has(name)) : [];
      this.change({ files: [...kept, ...received.files] });
    } catch (error) {
      if (isCurrent()) this.#listener.notify(messageOf(error));
    }
  }

  change(changes: Partial<Work>): void {
    this.#opening.claim();
    this.#draft ??= new Draft();
    this.adjust(changes);
    this.#listener.changed(changes);
  }

  /** A change of view, which is not worth a new draft. */
  adjust(changes: Partial<Work>): void {
    this.#work = { ...this.#work, ...changes };
    if (this.#draft) void this.#save(this.#draft);
  }

  async #save(draft: Draft): Promise<void> {
    const isCurrent = this.#saving.claim();
    this.#listener.saving("saving");
    const saved = draft.save(this.#work);
    this.#setAddress(`draft=${draft.id}`);
    try {
      await saved;
      if (!isCurrent()) return;
      // A long program only now knows whether it has had to become a new draft.
      if (location.hash.slice(1) === this.#fragment) this.#setAddress(`draft=${draft.id}`);
      this.#listener.saving("saved");
    } catch (error) {
      if (!isCurrent()) return;
      this.#listener.saving("unsaved");
      this.#listener.notify(`The browser refused to save this draft, so download it or delete others. ${messageOf(error)}`);
    }
  }

  #show({ work, draft }: Found): void {
    this.#receiving.claim();
    this.#saving.claim();
    this.#work = work;
    this.#draft = draft;
    this.#hasOpened = true;
    this.#listener.opened(work);
    this.#listener.saving(draft ? "saved" : "original");
  }

  #setAddress(fragment: string): void {
    this.#fragment = fragment;
    if (location.hash.slice(1) !== fragment) history.replaceState(null, "", `#${fragment}`);
  }
}

/** The newest draft, or for a newcomer the first example. */
function usualFragment(): string {
  const [newest] = listDrafts();
  return newest ? `draft=${newest.id}` : `example=${FIRST_EXAMPLE}`;
}

function fallbacks(fragment: string): string[] {
  return [...new Set([fragment || usualFragment(), usualFragment(), `example=${FIRST_EXAMPLE}`])];
}

/** Rejects with a message for the user. */
async function find(fragment: string): Promise<Found> {
  const [, kind, name = ""] = /^(example|draft)=(.*)/.exec(fragment) ?? [];
  if (kind === undefined) return { work: await decodeLink(fragment) };
  try {
    if (kind === "example") return { work: await fetchExample(name) };
    const { work, draft, lost } = await Draft.open(name);
    return { work, draft, notice: lost.map((file) => `The browser no longer has ${file}.`).join(" ") };
  } catch (cause) {
    throw new Error(`This ${kind} cannot be opened: ${messageOf(cause)}.`, { cause });
  }
}
