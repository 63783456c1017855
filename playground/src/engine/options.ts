/** A tab has less memory than a process. A later option overrides this one. */
const DEFAULTS = ["--max-memory=512MiB"];

/** The arguments in a line of options. Quotes hold spaces together, as in a shell. */
export function argumentsOf(options: string): string[] {
  const words = options.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return [...DEFAULTS, ...words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"))];
}
