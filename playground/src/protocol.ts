// The messages of the modules in ../wasm. A request is a variant of a Rust enum, as serde spells it.

export type Language = "sprd" | "ecosl";
export type ModuleName = "sheet" | "ecosl" | "rust";

/** A line, and a column in UTF-16. Both count from 0. */
export type Point = [line: number, column: number];
export type Coord = [x: number, y: number];

export interface Span {
  from: Point;
  to: Point;
}

export interface Replacement {
  span: Span;
  text: string;
}

export interface Problem {
  severity: "error" | "warning" | "info";
  span: Span;
  message: string;
  help: string | null;
  fixes: { title: string; replacement: Replacement }[];
}

export interface Completion {
  label: string;
  detail: string;
  markdown: string | null;
  replacement: Replacement;
}

/** What the editor can ask. EcoSL answers the first three. */
export interface Questions {
  problems: { argument: null; answer: Problem[] };
  hover: { argument: Point; answer: { span: Span; markdown: string } | null };
  completions: { argument: Point; answer: Completion[] };
  hints: { argument: [Point, Point]; answer: { at: Point; label: string }[] };
  format: { argument: null; answer: Replacement[] | null };
  cellAt: { argument: Point; answer: Coord | null };
  definition: { argument: Coord; answer: { line: number | null; entry: string | null } };
  enter: { argument: [...Coord, string]; answer: Replacement };
}

/** A position among the columns and rows that are shown, from 0. */
export interface Place {
  column: number;
  row: number;
}

export interface Window {
  columns: { start: number; end: number };
  rows: { start: number; end: number };
}

export interface Headings {
  total: number;
  first: number;
  numbers: number[];
}

export type Entry = [column: number, row: number, text: string, label: string, classes: string];

export interface Grid {
  columns: Headings;
  rows: Headings;
  cells: Entry[];
  cursor: Place;
}

export interface Selection {
  name: string;
  facts: [heading: string, text: string][];
  /** By a fact's heading, the cell that each of its lines names. */
  links?: Record<string, Coord[]>;
}

export interface Frame {
  grid: Grid;
  selection: Selection;
}

/** The end of the output, after so many bytes that are left out. */
export interface Output {
  text: string;
  dropped: number;
}

/** The ways to move the cursor that both languages have. */
export type Navigation = { select: Place } | { move: [right: number, down: number] } | { find: string };

/** Those that a SPREADSHEET run answers with its status. */
export type Command =
  | Navigation
  | { point: Coord }
  | "nextChange"
  | { step: number }
  | "run"
  | "pause"
  | { advance: number }
  | { type: string | null };

export interface Status {
  state: "invalid" | "ready" | "moving" | "waiting" | "halted" | "failed";
  error: string | null;
  warnings: string[];
  cursor: Coord;
  tick: number;
  cells: number;
  printed: number;
}

/** The end of an EcoSL run. */
export interface Report {
  output: Output;
  warnings: string[];
  /** As SVG. */
  graphs: string[];
  error: string | null;
}
