import {
  type ExportOptions,
  type Format,
  type Rows,
  exportRows,
  formatOfFileName,
  isLineFormat,
  writeRows,
} from "@lantern/core/formats";
import { quote } from "@lantern/core/internal/api";
import { maxDocumentLength } from "@lantern/core/internal/formats";
import { pipeline } from "node:stream";
import { createGzip } from "node:zlib";
import type { Context } from "../command.js";
import { escapeControls } from "../output/escape.js";
import { type Result, recordResult } from "../output/result.js";
import { save } from "../output/save.js";
import { UsageError } from "../usage-error.js";
import { graphSize } from "./describe-reading.js";
import { withProgressBar } from "./progress-bar.js";
import { storeWithOptions } from "./store-with-options.js";

export interface ExportRequest extends Omit<ExportOptions, "exact"> {
  /** `-` is standard output. */
  path: string;
  format: Format | undefined;
}

/** Our own formats copy a store. Other tools expect one row an edge. */
const EXACT_FORMATS: Format[] = ["jsonl", "json", "yaml"];
const TABLE_FORMATS: Format[] = ["csv", "tsv", "edgelist"];

export async function runExport(request: ExportRequest, context: Context): Promise<Result | void> {
  const { path, prefix, labels } = request;
  const format = request.format ?? (path === "-" ? "jsonl" : formatOfFileName(path));
  if (format === undefined) {
    throw new UsageError(`the name ${quote(path)} does not tell the format: give --format`);
  }
  const only = request.only ?? (TABLE_FORMATS.includes(format) ? "edges" : undefined);
  if (format === "edgelist" && only === "vertices") {
    throw new UsageError("an edge list cannot hold vertices: use --format csv");
  }

  const store = storeWithOptions(context.db, context.call);
  const exact = EXACT_FORMATS.includes(format);
  const size = { vertices: 0, edges: 0 };
  async function* rows(): AsyncGenerator<Rows, void> {
    for await (const batch of exportRows(store, { prefix, labels, only, exact })) {
      size.vertices += batch.vertices.length;
      size.edges += batch.edges.length;
      yield batch;
    }
  }
  const text = watchingLength(writeRows(rows(), format, { table: only }), format, context.note);

  if (path === "-") {
    for await (const chunk of text) {
      // A terminal would obey the control characters in a key. A pipe gets them as they are.
      await context.write(
        process.stdout.isTTY ? chunk.replace(/[^\t\n]+/g, escapeControls) : chunk,
      );
    }
    return;
  }
  // A failure on either side destroys the gzip stream with it, which is where `save` meets it.
  const content = /\.gz$/i.test(path) ? pipeline(text, createGzip(), () => {}) : text;
  await withProgressBar(
    () => ({ text: `Exporting: ${graphSize(size)}` }),
    () => save(path, content),
  );
  return recordResult({ format, ...size }, `Exported ${graphSize(size)} as ${format}.`);
}

/** Other tools may read a larger document than we can, but nobody should take it for a backup. */
async function* watchingLength(
  text: AsyncIterable<string>,
  format: Format,
  note: (line: string) => void,
): AsyncGenerator<string, void> {
  let length = 0;
  for await (const chunk of text) {
    length += chunk.length;
    yield chunk;
  }
  if (isLineFormat(format) || length <= maxDocumentLength(format)) return;
  note(`warning: this is more ${format} than import can read back; jsonl has no such limit`);
}
