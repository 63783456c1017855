// Holds one instance. The first message is its module, and each later one gets a reply, in order.

import { Instance, type Reply } from "./instance.ts";

export type ToWorker = { module: WebAssembly.Module } | { request: unknown; bytes: Uint8Array | undefined };
export type FromWorker = { reply: Reply } | { progress: unknown };

let instance: Instance | undefined;

function send(message: FromWorker): void {
  postMessage(message);
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    instance = new Instance(data.module);
    instance.onProgress = (progress) => send({ progress });
  } else if (instance) {
    send({ reply: instance.call(data.request, data.bytes) });
  }
});
