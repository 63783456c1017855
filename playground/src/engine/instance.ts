// One instance of a module, called synchronously. ../../wasm/src/host.rs is the other side.

import { messageOf } from "../words.ts";

const enum Channel {
  Reply,
  Attachment,
  Progress,
  Panic,
}

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  respond(jsonLength: number): void;
}

export interface Reply {
  value?: unknown;
  attachment?: Uint8Array<ArrayBuffer>;
  /** A message for the user. */
  error?: string;
  /** The instance stopped in mid-request, and answers no more. */
  hasCrashed?: boolean;
}

export class Instance {
  onProgress: (progress: unknown) => void = () => undefined;
  readonly #exports: Exports;
  readonly #received = new Map<Channel, Uint8Array<ArrayBuffer>>();
  #crash: Reply | undefined;

  constructor(module: WebAssembly.Module) {
    const host = { now: () => performance.now(), receive: this.#receive.bind(this) };
    this.#exports = new WebAssembly.Instance(module, { host }).exports as unknown as Exports;
  }

  call(request: unknown, bytes: Uint8Array = new Uint8Array()): Reply {
    if (this.#crash) return this.#crash;
    this.#received.clear();
    const json = new TextEncoder().encode(JSON.stringify(request, wellFormed));
    try {
      const start = this.#exports.reserve(json.length + bytes.length) >>> 0;
      const memory = new Uint8Array(this.#exports.memory.buffer);
      memory.set(json, start);
      memory.set(bytes, start + json.length);
      this.#exports.respond(json.length);
    } catch (error) {
      this.#crash = { error: this.#explain(error), hasCrashed: true };
      return this.#crash;
    }
    const reply = JSON.parse(this.#text(Channel.Reply)) as Reply;
    const attachment = this.#received.get(Channel.Attachment);
    return attachment ? { ...reply, attachment } : reply;
  }

  #receive(channel: Channel, start: number, length: number): void {
    // An address above 2 GiB arrives as a negative number.
    this.#received.set(channel, new Uint8Array(this.#exports.memory.buffer, start >>> 0, length >>> 0).slice());
    if (channel === Channel.Progress) this.onProgress(JSON.parse(this.#text(channel)));
  }

  #text(channel: Channel): string {
    return new TextDecoder().decode(this.#received.get(channel));
  }

  #explain(error: unknown): string {
    if (this.#received.has(Channel.Panic)) return `internal error: ${this.#text(Channel.Panic)}`;
    const message = messageOf(error);
    if (/call stack|recursion/i.test(message)) {
      return "the program nests deeper than the browser's stack allows; the command line goes deeper";
    }
    // Rust aborts without a panic when an allocation fails.
    if (/unreachable/i.test(message)) return "the browser has no more memory for this program";
    return `internal error: ${message}`;
  }
}

/** Rust's strings cannot hold half a surrogate pair. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}
