import { mustBe } from "../api/arguments.js";
import type { DetailedRows } from "./batches.js";
import { FORMATS, type Format, type Rows } from "./types.js";
import { dotLines } from "./writers/dot-lines.js";
import { graphmlLines } from "./writers/graphml-lines.js";
import {
  daggerDocument,
  graphlibDocument,
  graphologyDocument,
  jsonLines,
  nodeLinkDocument,
  ownDocument,
} from "./writers/json-writers.js";
import {
  EDGE_LIST,
  edgeTable,
  JSON_LINES,
  vertexTable,
  type LineWriter,
} from "./writers/line-writers.js";
import { gather, withAllEnds, type WholeGraph } from "./writers/whole-graph.js";

export interface WriteOptions {
  /** What a CSV or TSV table lists, since it cannot list both. Default: `"edges"`. */
  table?: "edges" | "vertices";
}

type Source<T> = AsyncIterable<T> | Iterable<T>;

const CHUNK_LENGTH = 64 * 1024;
const FOREIGN_JSON = {
  "node-link": nodeLinkDocument,
  graphology: graphologyDocument,
  graphlib: graphlibDocument,
  dagger: daggerDocument,
};

/** The text of a file, in chunks. The line formats need constant memory; the others hold every row. */
export function writeRows(
  rows: Source<Rows>,
  format: Format,
  options: WriteOptions = {},
): AsyncIterable<string> {
  return writeBatches(rows, format, options, { directed: true });
}

export async function* writeBatches(
  batches: Source<DetailedRows>,
  format: Format,
  options: WriteOptions,
  declared: WholeGraph["declared"],
): AsyncGenerator<string, void> {
  if (!FORMATS.includes(format)) throw mustBe("format", `one of ${FORMATS.join(", ")}`, format);
  const writer = lineWriter(format, options);
  if (writer === undefined)
    return yield* inChunks(await documentLines(await gather(batches, declared), format));
  // Nothing is written before the first batch has come, so a source that fails at once leaves nothing.
  let header = writer.header === "" ? [] : [writer.header];
  for await (const rows of batches) {
    yield* inChunks([...header, ...writer.lines(rows)]);
    header = [];
  }
  yield* inChunks(header);
}

function lineWriter(format: Format, { table }: WriteOptions): LineWriter | undefined {
  if (format === "csv" || format === "tsv")
    return (table === "vertices" ? vertexTable : edgeTable)(format === "csv" ? "," : "\t");
  return format === "jsonl" ? JSON_LINES : format === "edgelist" ? EDGE_LIST : undefined;
}

async function documentLines(graph: WholeGraph, format: Format): Promise<Iterable<string>> {
  if (format === "json") return jsonLines(ownDocument(graph));
  if (format === "yaml")
    return (await import("./writers/yaml-lines.js")).yamlLines(ownDocument(graph));
  if (format === "dot") return dotLines(graph);
  if (format === "graphml") return graphmlLines(withAllEnds(graph));
  return jsonLines(FOREIGN_JSON[format as keyof typeof FOREIGN_JSON](withAllEnds(graph)));
}

function* inChunks(lines: Iterable<string>): Generator<string, void> {
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk !== "") yield chunk;
}
