import { LanternError } from "../../lantern-error.js";
import { MAX_ROW_LENGTH, rowTooLong } from "../limits.js";
import type { OpenText } from "../open-text.js";
import type { Reading } from "../reading.js";
import type { RowBuilder } from "../row-builder.js";
import { parseJson } from "./parse-json.js";
import { RecordReader } from "./record-reader.js";

const LINE_BREAK = /\r\n?|\n/;

/** Reads JSON Lines into the builder, and pauses after each chunk. */
export async function* readJsonLines(
  text: OpenText,
  reading: Reading,
  builder: RowBuilder,
): AsyncGenerator<void, void> {
  reading.report.format = "jsonl";
  const records = new RecordReader(reading, builder, "among fields");
  records.learnList(
    text.sample
      .split(LINE_BREAK)
      .map(jsonOrError)
      .filter((item) => !(item instanceof Error)),
  );
  let line = 0;
  const add = (row: string): void => {
    line++;
    if (row.trim() === "") return;
    reading.nextRow();
    const item = jsonOrError(row);
    if (item instanceof LanternError) reading.badRow(line, undefined, item.message);
    else records.addItem(line, item);
  };
  let pending = "";
  let endedInReturn = false;
  for await (const chunk of text.chunks) {
    const rows = chunk.slice(endedInReturn && chunk.startsWith("\n") ? 1 : 0).split(LINE_BREAK);
    endedInReturn = chunk.endsWith("\r");
    rows[0] = pending + rows[0];
    if (rows[0].length > MAX_ROW_LENGTH) throw rowTooLong(line + 1);
    pending = rows.pop() ?? "";
    yield rows.forEach(add);
  }
  add(pending);
  records.finish();
}

export function jsonOrError(row: string): unknown {
  try {
    return parseJson(row);
  } catch (error) {
    if (error instanceof LanternError) return error;
    throw error;
  }
}
