import type { ReadReport } from "@lantern/core/formats";
import { LanternError } from "@lantern/core/internal/api";
import type { Context } from "../command.js";
import { escapeControls } from "../output/escape.js";
import { type Result, propertyTable } from "../output/result.js";
import { describeReading, graphSize } from "./describe-reading.js";
import { FileImport, type ImportSettings } from "./file-import.js";
import { InputFile } from "./input-file.js";
import { storeWithOptions } from "./store-with-options.js";

export interface ImportRequest extends Omit<ImportSettings, "signal" | "note"> {
  path: string;
  dryRun: boolean;
  noCheck: boolean;
}

export async function runImport(request: ImportRequest, context: Context): Promise<Result> {
  const terminated = new AbortController();
  const signal = AbortSignal.any([context.signal, terminated.signal]);
  const file = await InputFile.open(request.path, { source: context.source, signal });
  const onTerminate = (): void => terminated.abort(new LanternError("CANCELLED", "terminated"));
  process.once("SIGTERM", onTerminate);
  try {
    const job = new FileImport(file, { ...request, signal, note: context.note });
    if (request.dryRun) return importResult(await job.check({ willWrite: false }), true);
    // A batch on its way is never cancelled, so that the count of written rows stays exact.
    const store = storeWithOptions(context.db, { timeoutMs: context.call.timeoutMs });
    // An absent server should be met before a long check, and before a pipe is used up.
    await context.db.getVertices([], context.call);
    if (!request.noCheck) await job.check({ willWrite: true });
    return importResult(await job.write(store), false);
  } finally {
    process.off("SIGTERM", onTerminate);
    await file.close();
  }
}

function importResult(report: ReadReport, dryRun: boolean): Result {
  const { columns, ignoredColumns, notes, ...facts } = report;
  const outcome = dryRun
    ? `Would import ${graphSize(report)}. Nothing was written.`
    : `Imported ${graphSize(report)}.`;
  return {
    text: () => [...describeReading(report), outcome].map(escapeControls).join("\n"),
    json: () => ({ ...report, dryRun }),
    table: () =>
      propertyTable({
        ...facts,
        ...Object.fromEntries(
          Object.entries(columns).map(([role, name]) => [`${role}Column`, name]),
        ),
        ignoredColumns: ignoredColumns.join(", ") || undefined,
        notes: notes.join(" ") || undefined,
        dryRun,
      }),
  };
}
