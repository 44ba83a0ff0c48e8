import type { Format } from "./types.js";

const BY_EXTENSION = new Map<string, Format>([
  ["csv", "csv"],
  ["tsv", "tsv"],
  ["tab", "tsv"],
  ["e", "edgelist"],
  ["edges", "edgelist"],
  ["edgelist", "edgelist"],
  ["jsonl", "jsonl"],
  ["ndjson", "jsonl"],
  ["json", "json"],
  ["yaml", "yaml"],
  ["yml", "yaml"],
  ["graphml", "graphml"],
  ["xml", "graphml"],
  ["dot", "dot"],
  ["gv", "dot"],
]);

/** The format that a file's extension stands for, looking past `.gz`. */
export function formatOfFileName(fileName: string): Format | undefined {
  const extension = /\.(\w+?)(?:\.gz)?$/i.exec(fileName)?.[1];
  return extension === undefined ? undefined : BY_EXTENSION.get(extension.toLowerCase());
}

/** Whether a format is read and written a row at a time, in constant memory. */
export function isLineFormat(format: Format | undefined): boolean {
  return format === "csv" || format === "tsv" || format === "edgelist" || format === "jsonl";
}
