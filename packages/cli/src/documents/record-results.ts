import type { Connection, Doc, Ref } from "@lantern/client";
import { toJson } from "../output/json.js";
import type { Result, Table } from "../output/result.js";

/** The word that `REF` reads. */
export function refText({ gtype, gid }: Ref): string {
  return `${gtype.replace(/[%:]/g, encodeURIComponent)}:${gid}`;
}

export function recordTable(records: readonly (Doc | Connection)[]): Table {
  return {
    columns: ["ref", "from", "to", "directed", "expires", "attributes"],
    rows: records.map((record) => [
      refText(record.ref),
      ...("from" in record
        ? [refText(record.from), refText(record.to), record.directed]
        : [undefined, undefined, undefined]),
      record.expiresAt ?? undefined,
      { shown: toJson(record.attributes) },
    ]),
  };
}

export function oneRecord(record: Doc | Connection): Result {
  return { json: () => record, table: () => recordTable([record]) };
}
