// Files from the user's computer: a program opens as new work, and anything else is data for EcoSL.

import { Engine } from "../engine/engine.ts";
import { messageOf, size } from "../words.ts";
import { languageOf } from "./examples.ts";
import { BLANK, type DataFile, type Work } from "./work.ts";

const LARGEST_FILE = 256_000_000;

const FIRST_PROGRAM = `// The file is in the sheet. Try sum(column("NAME")), or see the examples.
conout(rows(), " rows, ", columns(), " columns");
`;

export interface Received {
  program?: Pick<Work, "title" | "language" | "source">;
  files: DataFile[];
}

/** Rejects with a message for the user. */
export async function readFiles(chosen: File[]): Promise<Received> {
  const received: Received = { files: [] };
  for (const file of chosen) {
    try {
      if (file.size > LARGEST_FILE) throw new Error(`the playground takes up to ${size(LARGEST_FILE)}`);
      const bytes = new Uint8Array(await file.arrayBuffer());
      const language = languageOf(file.name);
      if (!language) received.files.push({ name: file.name, bytes });
      else received.program = { title: file.name.replace(/\.\w+$/, ""), language, source: await decode(bytes) };
    } catch (cause) {
      throw new Error(`${file.name} cannot be opened: ${messageOf(cause)}.`, { cause });
    }
  }
  return received;
}

/** The work that files make if they are not added to what is open. */
export function workOf({ program, files }: Received): Work {
  const title = files[0]?.name.replace(/\.\w+$/, "") ?? BLANK.title;
  return { ...BLANK, title, language: "ecosl", source: FIRST_PROGRAM, files, ...program };
}

/** In the encodings that the command line reads. */
async function decode(bytes: Uint8Array): Promise<string> {
  const engine = new Engine("sheet");
  try {
    return await engine.call<string>("decode", bytes);
  } finally {
    engine.close();
  }
}
