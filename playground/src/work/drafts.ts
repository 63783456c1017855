// A draft is JSON in localStorage, which is written at once and so survives a reload straight after a key.
// Its files, and a program too long for localStorage, are in IndexedDB.

import { createStore, delMany, get, set } from "idb-keyval";

import { type DataFile, type Fields, fieldsOf, listOf, recordOf, stringOf, type Work } from "./work.ts";

const VERSION = 1;
const PREFIX = "sprd.draft.";
/** A longer program is stored as a file. All of localStorage holds some five million characters. */
const LONGEST_INLINE = 500_000;

const blobs = createStore("sprd", "files");
/** The key of each file that is in IndexedDB, or on its way there. */
const storedFiles = new WeakMap<DataFile, { key: string; written: Promise<void> }>();

export interface Summary extends Fields {
  id: string;
  /** Milliseconds since 1970. */
  saved: number;
}

interface Stored extends Summary {
  files: { name: string; key: string }[];
  sourceKey: string | undefined;
}

function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (word) => word.toString(36)).join("");
}

function parse(id: string, text: string): Stored {
  const json = recordOf(JSON.parse(text));
  if (json.version !== VERSION) throw new Error("it was saved by a newer version of the playground");
  const files = listOf(json.files).map(recordOf);
  return {
    ...fieldsOf(json),
    id,
    saved: Number(json.saved),
    files: files.map(({ name, key }) => ({ name: stringOf(name), key: stringOf(key) })),
    sourceKey: json.sourceKey === undefined ? undefined : stringOf(json.sourceKey),
  };
}

function storedDrafts(): Stored[] {
  const drafts = [];
  for (const key of Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) {
    try {
      drafts.push(parse(key.slice(PREFIX.length), localStorage.getItem(key) ?? ""));
    } catch {
      // It is left as it is, for the version that can read it.
    }
  }
  return drafts;
}

/** The newest comes first. */
export function listDrafts(): Summary[] {
  try {
    return storedDrafts().sort((one, other) => other.saved - one.saved);
  } catch {
    // The browser forbids storage. Saving says so.
    return [];
  }
}

function keysOf({ files, sourceKey }: Stored): string[] {
  return files.map(({ key }) => key).concat(sourceKey ?? []);
}

/** Deletes what a draft had in IndexedDB, unless a draft still needs it. */
async function release(old: Stored): Promise<void> {
  if (keysOf(old).length === 0) return;
  const needed = new Set(storedDrafts().flatMap(keysOf));
  const unused = keysOf(old).filter((key) => !needed.has(key));
  if (unused.length > 0) await delMany(unused, blobs);
}

export async function deleteDraft(id: string): Promise<void> {
  const old = storedDrafts().find((draft) => draft.id === id);
  localStorage.removeItem(PREFIX + id);
  if (old) await release(old);
}

export interface Opened {
  draft: Draft;
  work: Work;
  /** The names of files that the browser no longer has. */
  lost: string[];
}

export class Draft {
  id = newKey();
  /** What this tab last read or wrote. */
  #text: string | null = null;
  #saves = 0;

  static async open(id: string): Promise<Opened> {
    const text = localStorage.getItem(PREFIX + id);
    if (text === null) throw new Error("it is not in this browser; to pass a program on, use Share");
    const stored = parse(id, text);
    const source = stored.sourceKey === undefined ? stored.source : stringOf(await get(stored.sourceKey, blobs));
    const files = [];
    const lost = [];
    for (const { name, key } of stored.files) {
      const bytes = await get<Uint8Array>(key, blobs);
      if (bytes) {
        const file = { name, bytes };
        storedFiles.set(file, { key, written: Promise.resolve() });
        files.push(file);
      } else {
        lost.push(name);
      }
    }
    const draft = new Draft();
    draft.id = id;
    draft.#text = text;
    return { draft, work: { ...fieldsOf(stored), source, files }, lost };
  }

  /** A program of usual length has been saved when this returns. The promise waits for the rest. */
  async save(work: Work): Promise<void> {
    const save = ++this.#saves;
    let source: { source: string; sourceKey?: string } = { source: work.source };
    if (work.source.length > LONGEST_INLINE) {
      const sourceKey = newKey();
      await set(sourceKey, work.source, blobs);
      if (save !== this.#saves) return delMany([sourceKey], blobs);
      source = { source: "", sourceKey };
    }

    // Another tab has changed or deleted the draft. Its version stays, and this one becomes a draft of its own.
    if (localStorage.getItem(PREFIX + this.id) !== this.#text) {
      this.id = newKey();
      this.#text = null;
      for (const file of work.files) storedFiles.delete(file);
    }
    const writes = work.files.map((file) => ({ name: file.name, ...storeFile(file) }));
    const files = writes.map(({ name, key }) => ({ name, key }));
    const old = this.#text;
    const text = JSON.stringify({ version: VERSION, saved: Date.now(), ...fieldsOf(work), ...source, files });
    localStorage.setItem(PREFIX + this.id, text);
    this.#text = text;
    await Promise.all(writes.map(({ written }) => written));
    if (old !== null) await release(parse(this.id, old));
  }
}

function storeFile(file: DataFile): { key: string; written: Promise<void> } {
  let stored = storedFiles.get(file);
  if (!stored) {
    const key = newKey();
    stored = { key, written: set(key, file.bytes, blobs) };
    storedFiles.set(file, stored);
  }
  return stored;
}
