/** What copying a file from a page leaves in a line. A parser's own words for these mislead. */
const STRAYS: [RegExp, string][] = [
  [/^\s*```/, "remove the Markdown fence"],
  [/^\s*\/[/*]/, "a comment must begin with #"],
  [/(^ *|:)\u00a0/, "a no-break space stands where a plain one must"],
];

/** The likely cause of a YAML error in this line, counted from 1, if the line shows one. */
export function strayText(source: string, line: number): string | undefined {
  const text = source.split(/\r\n?|\n/, line)[line - 1] ?? "";
  return STRAYS.find(([pattern]) => pattern.test(text))?.[1];
}
