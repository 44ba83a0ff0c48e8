import type { Rules } from "@lantern/client";
import { LanternError, quote } from "@lantern/core/internal/api";
import type { Schema, SchemaChange } from "@lantern/core/internal/schema-file";
import type { Context } from "../command.js";
import { InputFile } from "../files/input-file.js";
import { visible } from "../output/escape.js";
import type { Result } from "../output/result.js";

/** A schema travels in one request, and is parsed in memory. */
const MAX_FILE_BYTES = 4 * 2 ** 20;
const MARKS = { add: "+", change: "~", remove: "-" } as const;

export interface SchemaPlan {
  wanted: Schema;
  current: Rules;
  changes: SchemaChange[];
}

/** The file is checked whole before the server is asked anything. */
export async function planSchema(path: string, context: Context): Promise<SchemaPlan> {
  const { diffSchema, readSchema } = await import("@lantern/core/internal/schema-file");
  const { DatabaseServiceCodecs } = await import("@lantern/core/internal/wire-documents");
  const methods = Object.values(DatabaseServiceCodecs).map((method) => method.path);
  const input = await InputFile.open(path, context);
  const bytes = await readAll(input);
  let file;
  try {
    file = readSchema(bytes, methods);
  } catch (error) {
    // Not `instanceof`: the bundle has its own copy of the class.
    const { name, code, message } = error as LanternError;
    throw name === "LanternError" ? new LanternError(code, `${input.name}: ${message}`) : error;
  }
  for (const warning of file.warnings) context.note(`warning: ${input.name}: ${warning}`);
  const { db, call } = context;
  const [current, gtypes] = await Promise.all([db.rules(call), db.gtypes(call)]);
  for (const warning of nearMisses(file.schema, [...gtypes.docs, ...gtypes.connections])) {
    context.note(`warning: ${input.name}: ${warning}`);
  }
  return { wanted: file.schema, current, changes: diffSchema(current, file.schema) };
}

/** `version` is the server's: before the changes for a plan, and after them once they are applied. */
export function planResult(changes: SchemaChange[], version: string, isApplied: boolean): Result {
  const count = (action: string): number =>
    changes.filter((change) => change.action === action).length;
  const [added, changed, removed] = Object.keys(MARKS).map(count);
  const summary =
    changes.length === 0
      ? "No changes."
      : isApplied
        ? `${added} added, ${changed} changed, ${removed} removed.`
        : `${added} to add, ${changed} to change, ${removed} to remove.`;
  const blocks = changes.map(({ action, kind, name, lines }) =>
    [`${MARKS[action]} ${kind} ${visible(name)}`, ...lines].join("\n"),
  );
  return {
    text: () => [...blocks, `${summary} The server is at version ${visible(version)}`].join("\n\n"),
    json: () => ({ version, changes: changes.map((change) => ({ ...change, lines: undefined })) }),
    table: () => ({
      columns: ["action", "kind", "name"],
      rows: changes.map(({ action, kind, name }) => [action, kind, name]),
    }),
  };
}

/** A rule may come before its gtype's first record, but one for `Product` beside `product` is a slip. */
function nearMisses(
  { constraints = [], triggers = [], indexes = [] }: Schema,
  written: string[],
): string[] {
  const fold = (gtype: string): string =>
    gtype
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]|s$/gu, "");
  const [known, byFold] = [new Set(written), new Map(written.map((gtype) => [fold(gtype), gtype]))];
  return [...constraints, ...triggers, ...indexes].flatMap(({ name, gtype }) => {
    const near = gtype === "*" || known.has(gtype) ? undefined : byFold.get(fold(gtype));
    if (near === undefined) return [];
    return `${quote(name)} is for the gtype ${quote(gtype)}, which no record has had. Did you mean ${quote(near)}?`;
  });
}

async function readAll(input: InputFile): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  try {
    for await (const chunk of input.read()) {
      chunks.push(chunk);
      if (input.readBytes <= MAX_FILE_BYTES) continue;
      throw new LanternError(
        "RESOURCE_EXHAUSTED",
        `${input.name} is over ${MAX_FILE_BYTES / 2 ** 20} MiB, the limit for a schema`,
      );
    }
  } finally {
    await input.close();
  }
  return Buffer.concat(chunks);
}
