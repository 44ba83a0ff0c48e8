// One import: a reading that checks the whole file, and then a reading that writes it.
//
// Nothing is written unless the check passes. Once writing has begun, however it stops, the user is
// told which rows are in the store and how to go on from there.
import { UncertainWriteError } from "@lantern/client";
import {
  type ReadOptions,
  type ReadReport,
  type RowReader,
  type Rows,
  type Store,
  importRows,
  isLineFormat,
  readRows,
} from "@lantern/core/formats";
import { LanternError } from "@lantern/core/internal/api";
import { count, counted, describeReading, graphSize } from "./describe-reading.js";
import type { InputFile } from "./input-file.js";
import { withProgressBar } from "./progress-bar.js";

const MAX_LISTED_BAD_ROWS = 20;
/** Rows that are dropped soon cost the garbage collector nothing. */
const CHECKED_BATCH_ROWS = 1000;

export interface ImportSettings {
  read: ReadOptions;
  mode: "add" | "put" | undefined;
  skipBadRows: boolean;
  signal: AbortSignal;
  note: (line: string) => void;
}

export class FileImport {
  readonly #file: InputFile;
  readonly #settings: ImportSettings;
  /** A document is in memory whole anyway, so its rows are kept and not parsed again. */
  #checked: { report: ReadReport; batches: Rows[] } | undefined;
  #badRows: string[] = [];

  constructor(file: InputFile, settings: ImportSettings) {
    this.#file = file;
    this.#settings = settings;
  }

  async check({ willWrite }: { willWrite: boolean }): Promise<ReadReport> {
    const reader = this.#read({ again: willWrite, goesOn: true, batchRows: CHECKED_BATCH_ROWS });
    const { report } = reader;
    const batches: Rows[] = [];
    await this.#withProgress("Checking", report, async () => {
      for await (const batch of reader) if (!isLineFormat(report.format)) batches.push(batch);
    });
    if (!isLineFormat(report.format)) this.#checked = { report, batches };
    this.#refuseBadRows(report);
    if (!willWrite) this.#listBadRows(report, "skipped");
    return report;
  }

  async write(store: Store): Promise<ReadReport> {
    const { read, mode, skipBadRows, signal } = this.#settings;
    const reader = this.#checked ?? this.#read({ again: false, goesOn: skipBadRows });
    const { report } = reader;
    let written = { vertices: 0, edges: 0, rowsRead: read.resumeAfter ?? 0 };
    /** The last row of each batch that has been read and not yet written. */
    const awaited: number[] = [];
    async function* batches(): AsyncGenerator<Rows, void> {
      for await (const batch of "batches" in reader ? reader.batches : reader) {
        awaited.push(batch.rowsRead ?? 0);
        yield batch;
      }
    }
    const onProgress = (progress: typeof written): void => {
      written = progress;
      awaited.shift();
    };
    try {
      await this.#withProgress("Importing", report, () =>
        importRows(store, batches(), { mode, signal, onProgress }),
      );
    } catch (error) {
      this.#sayHowFar(written, error instanceof UncertainWriteError ? awaited[0] : undefined);
      throw error;
    }
    this.#refuseBadRows(report);
    this.#listBadRows(report, "skipped");
    return report;
  }

  #read({
    again,
    goesOn,
    batchRows,
  }: {
    again: boolean;
    goesOn: boolean;
    batchRows?: number;
  }): RowReader {
    const badRows: string[] = (this.#badRows = []);
    const onBadRow = ({ message }: { message: string }): void => {
      if (badRows.length < MAX_LISTED_BAD_ROWS) badRows.push(message);
    };
    const options = { ...this.#settings.read, batchRows, onBadRow: goesOn ? onBadRow : undefined };
    return readRows(this.#file.read({ again }), options);
  }

  #withProgress<T>(verb: string, report: ReadReport, work: () => Promise<T>): Promise<T> {
    const file = this.#file;
    return withProgressBar(() => {
      const isKnown = file.sizeBytes && isLineFormat(report.format);
      const fraction = isKnown ? file.readBytes / (file.sizeBytes ?? 1) : undefined;
      return { text: `${verb}: ${counted(report.rows, "row")}`, fraction };
    }, work);
  }

  /** A file with no good row was misunderstood, so skipping them all is no success. */
  #refuseBadRows(report: ReadReport): void {
    const { read, skipBadRows, note } = this.#settings;
    const isAllBad = report.badRows >= report.rows - (read.resumeAfter ?? 0);
    if (report.badRows === 0 || (skipBadRows && !isAllBad)) return;
    describeReading(report).forEach(note);
    this.#listBadRows(report, "bad row");
    const problem = `${this.#file.name} has ${counted(report.badRows, "bad row")}`;
    throw new LanternError(
      "INVALID_ARGUMENT",
      isAllBad
        ? `${problem} and no good one, so nothing was written`
        : `${problem}, so nothing was written. To import the rest, add --skip-bad-rows`,
    );
  }

  #listBadRows({ badRows }: ReadReport, heading: string): void {
    const { note } = this.#settings;
    for (const message of this.#badRows) note(`${heading}: ${message}`);
    const unlisted = badRows - this.#badRows.length;
    if (unlisted > 0) note(`${heading}: ${count(unlisted)} more`);
  }

  #sayHowFar(
    written: { vertices: number; edges: number; rowsRead: number },
    lastUncertainRow: number | undefined,
  ): void {
    const { note } = this.#settings;
    const { rowsRead } = written;
    note(`The import stopped after ${counted(rowsRead, "row")}, and wrote ${graphSize(written)}.`);
    if (lastUncertainRow !== undefined) {
      note(
        `Rows ${count(rowsRead + 1)} to ${count(lastUncertainRow)} were sent and not answered. ` +
          `If the store has them, go on with --resume-after ${lastUncertainRow}; if not, with --resume-after ${rowsRead}.`,
      );
    } else if (rowsRead > 0) {
      note(`To go on, repeat the command with --resume-after ${rowsRead}.`);
    }
  }
}
