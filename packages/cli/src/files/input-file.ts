// A file or standard input, as bytes that can be read twice: once to check and once to write.
//
// Both readings see the same bytes. A file is held open, and read only as far as it first reached. A
// pipe is copied, as it is first read, to a temporary file that has no name and so cannot be left behind.
import { LanternError, quote } from "@lantern/core/internal/api";
import { randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { type FileHandle, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Readable, addAbortSignal } from "node:stream";
import type { Context } from "../command.js";
import { UsageError } from "../usage-error.js";

const CHUNK_BYTES = 64 * 1024;

export class InputFile {
  /** What messages call it. */
  readonly name: string;
  /** Unknown for a pipe that has not been read to its end. */
  sizeBytes: number | undefined;
  /** How far the present reading has come. */
  readBytes: number = 0;
  readonly #signal: AbortSignal;
  #pipe: Readable | undefined;
  #file: FileHandle | undefined;
  #opened: Stats | undefined;

  private constructor(name: string, signal: AbortSignal) {
    this.name = name;
    this.#signal = signal;
  }

  /** The path `-` is standard input. */
  static async open(
    path: string,
    { source, signal }: Pick<Context, "source" | "signal">,
  ): Promise<InputFile> {
    const input = new InputFile(path === "-" ? "standard input" : quote(path), signal);
    if (path === "-") {
      if (source !== "arguments") {
        throw new UsageError("standard input holds the commands here, so name a file");
      }
      input.#pipe = process.stdin;
      return input;
    }
    const file = await open(path).catch((error: unknown) => input.#fail(error));
    const stats = await file.stat();
    if (stats.isFile() && stats.size > 0) {
      [input.#file, input.#opened, input.sizeBytes] = [file, stats, stats.size];
    } else {
      input.#pipe = file.createReadStream();
    }
    return input;
  }

  /** With `again`, another reading may follow this one. */
  async *read({ again = false } = {}): AsyncGenerator<Uint8Array, void> {
    this.readBytes = 0;
    try {
      for await (const chunk of this.#pipe ? this.#fromPipe(this.#pipe, again) : this.#fromFile()) {
        this.#signal.throwIfAborted();
        this.readBytes += chunk.length;
        yield chunk;
      }
    } catch (error) {
      this.#signal.throwIfAborted();
      this.#fail(error);
    }
  }

  async close(): Promise<void> {
    this.#pipe?.destroy();
    await this.#file?.close();
  }

  async *#fromPipe(pipe: Readable, keepsCopy: boolean): AsyncGenerator<Uint8Array, void> {
    const noCopy = (error: Error): never => {
      const problem = `cannot keep a copy of ${this.name} in ${quote(tmpdir())}: ${reasonOf(error)}`;
      throw new LanternError("FAILED_PRECONDITION", `${problem}. Set TMPDIR, or use --no-check`);
    };
    if (keepsCopy) this.#file = await openNameless().catch(noCopy);
    for await (const chunk of addAbortSignal(this.#signal, pipe) as AsyncIterable<Uint8Array>) {
      await this.#file?.appendFile(chunk).catch(noCopy);
      yield chunk;
    }
    this.#pipe = undefined;
    this.sizeBytes = this.readBytes;
  }

  async *#fromFile(): AsyncGenerator<Uint8Array, void> {
    const [file, sizeBytes] = [this.#file as FileHandle, this.sizeBytes ?? 0];
    const changed = (): Error =>
      new LanternError("ABORTED", `${this.name} changed while it was being read`);
    if (this.#opened && (await file.stat()).mtimeMs !== this.#opened.mtimeMs) throw changed();
    for (let position = 0; position < sizeBytes;) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, sizeBytes - position));
      const { bytesRead } = await file.read(chunk, 0, chunk.length, position);
      if (bytesRead === 0) throw changed();
      position += bytesRead;
      yield chunk.subarray(0, bytesRead);
    }
  }

  #fail(error: unknown): never {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new LanternError("INVALID_ARGUMENT", `cannot read ${this.name}: ${reasonOf(error)}`);
  }
}

async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `lantern-import-${randomUUID()}`);
  const file = await open(path, "ax+", 0o600);
  await rm(path);
  return file;
}

function reasonOf({ message }: Error): string {
  return message.split(",")[0];
}
