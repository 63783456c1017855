// A link's fragment is `v1=`, and then JSON, compressed in zlib's format and written in URL-safe base 64.

import { size } from "../words.ts";
import { fieldsOf, listOf, recordOf, stringOf, type Work } from "./work.ts";

const VERSION = 1;
/** Browsers refuse addresses of not much more. */
const LONGEST_FRAGMENT = 1_000_000;
const LARGEST_JSON = 16_000_000;

const DAMAGED = "This link is damaged. It may have been cut short when it was copied.";
const OVERSIZED = `This link is too large to open: a link holds ${size(LONGEST_FRAGMENT)}, or ${size(LARGEST_JSON)} unpacked.`;

export async function encodeLink(work: Work): Promise<string> {
  const refusal = new Error(
    `This is too large for a link, which holds ${size(LONGEST_FRAGMENT)}, or ${size(LARGEST_JSON)} unpacked.`,
  );
  if (work.files.some(({ bytes }) => bytes.length > LARGEST_JSON)) throw refusal;
  const files = work.files.map(({ name, bytes }) => ({ name, bytes: toBase64(bytes) }));
  const json = new Blob([JSON.stringify({ ...fieldsOf(work), files })]);
  if (json.size > LARGEST_JSON) throw refusal;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const fragment = `v${VERSION}=${toBase64(new Uint8Array(packed))}`;
  if (fragment.length > LONGEST_FRAGMENT) throw refusal;
  return fragment;
}

/** Rejects with a message for the user. */
export async function decodeLink(fragment: string): Promise<Work> {
  if (fragment.length > LONGEST_FRAGMENT) throw new Error(OVERSIZED);
  // Whatever follows, such as the full stop of a sentence, is no part of the link.
  const [, version, base64] = /^v(\d{1,6})(?:=|%3D)([\w-]*)/i.exec(fragment) ?? [];
  if (base64 === undefined) throw new Error(DAMAGED);
  if (Number(version) > VERSION) throw new Error("This link was made by a newer version of the playground.");
  let work: Work | undefined;
  try {
    const json = await unpack(fromBase64(base64));
    work = json === undefined ? undefined : workOf(JSON.parse(json));
  } catch (cause) {
    throw new Error(DAMAGED, { cause });
  }
  if (!work) throw new Error(OVERSIZED);
  return work;
}

function workOf(json: unknown): Work {
  const files = listOf(recordOf(json).files ?? []).map(recordOf);
  return {
    ...fieldsOf(json),
    files: files.map(({ name, bytes }) => ({ name: stringOf(name), bytes: fromBase64(stringOf(bytes)) })),
  };
}

/** Gives up once the text is too large. */
async function unpack(packed: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    chunks.push(read.value);
    length += read.value.length;
    if (length > LARGEST_JSON) {
      await reader.cancel();
      return undefined;
    }
  }
  return new Blob(chunks).text();
}

function toBase64(bytes: Uint8Array): string {
  const CHUNK = 8192;
  let binary = "";
  for (let start = 0; start < bytes.length; start += CHUNK) {
    binary += String.fromCharCode(...bytes.subarray(start, start + CHUNK));
  }
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
}
