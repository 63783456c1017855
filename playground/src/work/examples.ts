import { BLANK, type Work } from "./work.ts";

export interface Example {
  /** In dist/examples. */
  file: string;
  title: string;
  about: string;
  view?: Partial<Pick<Work, "speed" | "zoom" | "largeOutput">>;
  /** The file of prepared input. */
  input?: string;
  csv?: string;
}

export const FIRST_EXAMPLE = "gun.sprd";

export const EXAMPLES: Example[] = [
  { file: FIRST_EXAMPLE, title: "Glider gun", about: "Life, on a sheet that builds itself", view: { speed: 20, zoom: "map" } },
  { file: "hello.sprd", title: "Hello", about: "one cell" },
  { file: "fizzbuzz.sprd", title: "FizzBuzz", about: "a counted loop" },
  { file: "bottles.sprd", title: "99 bottles", about: "building text", view: { speed: 2 } },
  { file: "guess.sprd", title: "Guess the number", about: "questions and answers" },
  { file: "loan.sprd", title: "Loan", about: "a filled-down sheet" },
  { file: "mandelbrot.sprd", title: "Mandelbrot", about: "tuples as complex numbers", view: { speed: 300, largeOutput: true } },
  { file: "life.sprd", title: "Life", about: "arrays in two dimensions", view: { speed: 20, zoom: "map" } },
  { file: "rewrite.sprd", title: "Rewrite", about: "a formula that grows", view: { speed: 2 } },
  { file: "quine.sprd", title: "Quine", about: "prints its own source", view: { speed: 10, largeOutput: true } },
  { file: "brainfuck.sprd", title: "Brainfuck", about: "an interpreter", view: { speed: 300 }, input: "brainfuck.in" },
  { file: "cat.sprd", title: "Cat", about: "reading to the end of input", input: "cat.in" },
  { file: "truth.sprd", title: "Truth machine", about: "printing for ever" },
  { file: "totals.ecosl", title: "Totals", about: "sums by category", csv: "expenses.csv" },
  { file: "warm.ecosl", title: "Warm days", about: "a graph", csv: "weather.csv" },
  { file: "clean.ecosl", title: "Clean a column", about: "weights in mixed units", csv: "parcels.csv" },
];

export function languageOf(fileName: string): Work["language"] | undefined {
  return (["sprd", "ecosl"] as const).find((language) => fileName.toLowerCase().endsWith(`.${language}`));
}

export async function fetchExample(name: string): Promise<Work> {
  const example = EXAMPLES.find(({ file }) => file === name);
  if (!example) throw new Error("there is none of that name");
  const { file, title, view, input, csv } = example;
  return {
    ...BLANK,
    title,
    language: languageOf(file) ?? BLANK.language,
    ...view,
    source: await (await fetchFile(file)).text(),
    input: input ? await (await fetchFile(input)).text() : "",
    files: csv ? [{ name: csv, bytes: new Uint8Array(await (await fetchFile(csv)).arrayBuffer()) }] : [],
  };
}

async function fetchFile(name: string): Promise<Response> {
  const response = await fetch(`examples/${name}`);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  return response;
}
