import type { Language } from "../protocol.ts";

export type Zoom = "values" | "map";

export const SPEEDS = [1, 2, 5, 10, 20, 60, 300, 3000];

export interface DataFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What links and drafts both store as JSON. Later versions may add fields, but must read these. */
export interface Fields {
  title: string;
  language: Language;
  source: string;
  /** If it is empty, the program asks for each line. */
  input: string;
  options: string;
  zoom: Zoom;
  /** Ticks in a second. */
  speed: number;
  /** Whether the output has more room than the sheet. */
  largeOutput: boolean;
}

/** A program with all that it needs to run. */
export interface Work extends Fields {
  files: readonly DataFile[];
}

export const BLANK: Work = {
  title: "Untitled",
  language: "sprd",
  source: "",
  input: "",
  options: "",
  zoom: "values",
  speed: 5,
  largeOutput: false,
  files: [],
};

export function recordOf(json: unknown): Record<string, unknown> {
  if (typeof json !== "object" || json === null) throw new Error("expected an object");
  return json as Record<string, unknown>;
}

export function stringOf(json: unknown): string {
  if (typeof json !== "string") throw new Error("expected a string");
  return json;
}

export function listOf(json: unknown): unknown[] {
  if (!Array.isArray(json)) throw new Error("expected a list");
  return json;
}

/** Throws unless the program is there. The other fields have defaults. */
export function fieldsOf(json: unknown): Fields {
  const { title, language, source, input, options, zoom, speed, largeOutput } = recordOf(json);
  if (language !== "sprd" && language !== "ecosl") throw new Error("unknown language");
  return {
    title: stringOf(title ?? BLANK.title),
    language,
    source: stringOf(source),
    input: stringOf(input ?? ""),
    options: stringOf(options ?? ""),
    zoom: zoom === "map" ? "map" : "values",
    speed: SPEEDS.find((known) => known === speed) ?? BLANK.speed,
    largeOutput: largeOutput === true,
  };
}

/** A name for what is downloaded, without its extension. */
export function fileStem({ title }: Fields): string {
  return title.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 60) ?? "program";
}
