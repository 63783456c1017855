import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** From a path within the project. */
export const pathOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const read = (path) => readFileSync(pathOf(path), "utf8");
