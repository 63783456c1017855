import type { ModuleName } from "../protocol.ts";
import { messageOf } from "../words.ts";
import type { Reply } from "./instance.ts";
import type { FromWorker, ToWorker } from "./worker.ts";

const modules = new Map<ModuleName, Promise<WebAssembly.Module>>();

/** A module is fetched when it is first needed, and again only if that fails. */
function compiled(name: ModuleName): Promise<WebAssembly.Module> {
  let module = modules.get(name);
  if (!module) {
    module = fetchModule(name);
    modules.set(name, module);
    module.catch(() => modules.delete(name));
  }
  return module;
}

async function fetchModule(name: ModuleName): Promise<WebAssembly.Module> {
  const response = await fetch(`${name}.wasm`);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Compiling while it streams would need the server to know the file's type.
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * An instance of a module in a worker of its own. Requests are answered in order.
 *
 * Once it is closed, no promise of its settles. Whatever awaits a superseded engine therefore never goes on.
 */
export class Engine {
  onProgress: (progress: unknown) => void = () => undefined;
  readonly #worker = new Worker("worker.js", { type: "module" });
  readonly #started: Promise<void>;
  readonly #waiting: ((reply: Reply) => void)[] = [];
  #crash: Reply | undefined;
  #isClosed = false;

  constructor(name: ModuleName) {
    this.#worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => this.#receive(data));
    this.#worker.addEventListener("error", (event) => {
      const cause = event instanceof ErrorEvent ? event.message : "worker.js did not load";
      this.#receive({ reply: { error: `cannot start a worker: ${cause}`, hasCrashed: true } });
    });
    this.#started = compiled(name).then(
      (module) => this.#send({ module }),
      (error: unknown) => {
        this.#receive({ reply: { error: `cannot load ${name}.wasm: ${messageOf(error)}`, hasCrashed: true } });
      },
    );
  }

  get hasCrashed(): boolean {
    return this.#crash !== undefined;
  }

  /** Rejects with a message for the user. */
  async call<T>(request: unknown, bytes?: Uint8Array): Promise<T> {
    return (await this.exchange(request, bytes)).value as T;
  }

  async exchange(request: unknown, bytes?: Uint8Array): Promise<Reply> {
    await this.#started;
    const reply = await new Promise<Reply>((resolve) => {
      if (this.#isClosed) return;
      if (this.#crash) return resolve(this.#crash);
      this.#waiting.push(resolve);
      this.#send({ request, bytes });
    });
    if (reply.error !== undefined) throw new Error(reply.error);
    return reply;
  }

  close(): void {
    this.#isClosed = true;
    this.#worker.terminate();
  }

  #send(message: ToWorker): void {
    this.#worker.postMessage(message);
  }

  #receive(message: FromWorker): void {
    if (this.#isClosed) return;
    if ("progress" in message) return this.onProgress(message.progress);
    if (message.reply.hasCrashed) this.#crash = message.reply;
    for (const resolve of this.#waiting.splice(0, this.#crash ? Infinity : 1)) resolve(message.reply);
  }
}
