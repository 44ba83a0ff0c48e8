import { LanternError } from "../lantern-error.js";
import type { DetailedRows } from "./batches.js";
import { detectSyntax, syntaxOf, type Syntax } from "./detect-format.js";
import { addDocument } from "./documents/document.js";
import { addJson } from "./documents/json-shapes.js";
import { formatOfFileName } from "./format-names.js";
import { maxDocumentLength } from "./limits.js";
import { wholeText, withText, type OpenText } from "./open-text.js";
import { Reading } from "./reading.js";
import { parseJson } from "./records/parse-json.js";
import { readJsonLines } from "./records/read-json-lines.js";
import { RowBuilder } from "./row-builder.js";
import { readTable } from "./tables/read-table.js";
import type { FileContent, ReadOptions, ReadReport, Rows } from "./types.js";

/** The rows of a file, in batches. It can be iterated once. */
export interface RowReader extends AsyncIterable<Rows> {
  /** Complete once the last batch has been taken. */
  readonly report: ReadReport;
}

/**
 * Reads a file in any of the formats as rows that a store with default limits will accept. An
 * undirected edge comes as two rows. The line formats are read in constant memory.
 */
export function readRows(content: FileContent, options: ReadOptions = {}): RowReader {
  const reading = new Reading(options, "store");
  let batches: AsyncGenerator<Rows, void> | undefined = readBatches(content, reading);
  return {
    report: reading.report,
    [Symbol.asyncIterator]() {
      const iterator = batches;
      batches = undefined;
      if (iterator) return iterator;
      throw new LanternError(
        "FAILED_PRECONDITION",
        "these rows have been read: call readRows again",
      );
    },
  };
}

export function readBatches(
  content: FileContent,
  reading: Reading,
): AsyncGenerator<DetailedRows, void> {
  const { format, fileName = "", separator, normalize } = reading.options;
  const builder = new RowBuilder(reading);
  return withText(content, reading, async function* (text) {
    const hint = format ?? formatOfFileName(fileName);
    const syntax = format
      ? syntaxOf(format)
      : separator
        ? "table"
        : detectSyntax(text.sample, hint);
    if (!normalize && text.sample !== text.sample.normalize("NFC")) {
      reading.note(
        `Some accents are separate characters, so keys that look alike may differ: ${reading.option("normalize", true)} joins them.`,
      );
    }
    if (text.isShort && text.sample.trim() === "") {
      reading.report.format = hint;
      reading.note("The file is empty.");
    } else if (syntax === "table" || syntax === "jsonl") {
      const steps =
        syntax === "table"
          ? readTable(text, hint, reading, builder)
          : readJsonLines(text, reading, builder);
      while (!(await steps.next()).done) yield* builder.batches.takeFull();
    } else {
      await readDocument(text, syntax, reading, builder);
    }
    builder.finish();
    yield* builder.batches.takeFull();
  });
}

// Each parser is loaded only when its format is met.
async function readDocument(
  open: OpenText,
  syntax: Syntax,
  reading: Reading,
  builder: RowBuilder,
): Promise<void> {
  const text = await wholeText(open, maxDocumentLength(syntax));
  if (syntax === "graphml") {
    const { parseGraphml } = await import("./documents/parse-graphml.js");
    addDocument(parseGraphml(text), reading, builder);
  } else if (syntax === "dot") {
    const { parseDot } = await import("./documents/parse-dot.js");
    addDocument(parseDot(text), reading, builder);
  } else if (syntax === "yaml") {
    const { parseYaml } = await import("./documents/parse-yaml.js");
    reading.report.format = "yaml";
    addJson(parseYaml(text, reading.options), reading, builder);
  } else {
    addJson(parseJson(text), reading, builder);
  }
}
