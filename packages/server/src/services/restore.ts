// A restore comes as a series of unary calls, which every transport and browser can make.
import { invalid, LanternError } from "@lantern/core/internal/api";
import { startTimer } from "@lantern/core/internal/engine";
import { AdminServiceCodecs as rpcs, type pb, type Plain } from "@lantern/core/internal/wire";
import { randomUUID } from "node:crypto";
import { PassThrough } from "node:stream";
import { warnIfClockIsBehind } from "../ops/clock-warning.js";
import { checkMemory } from "../ops/memory-limit.js";
import type { Call } from "../pipeline/call.js";
import { type Method, method } from "../pipeline/method.js";
import { isNewer, isUnreadable } from "../storage/format-errors.js";
import type { ServiceContext } from "./service-context.js";

type Response = Plain<pb.RestoreResponse>;

export function restoreMethod(context: ServiceContext): Method {
  let latest: Restore | undefined;

  async function handle(request: pb.RestoreRequest, call: Call): Promise<Response> {
    if (request.restoreId === "") {
      if (latest?.isUnderWay) throw new LanternError("ABORTED", "another restore is under way");
      context.log.info({ caller: call.identity.name }, "receiving a backup to restore");
      latest = new Restore(context);
    } else if (request.restoreId !== latest?.id) {
      throw new LanternError("NOT_FOUND", "the server knows of no such restore: start again");
    }
    const restore = latest;
    const answer = { restoreId: restore.id, timeMs: 0, vertices: 0, edges: 0 };
    if (request.cancel) return restore.cancel().then(() => answer);
    call.wrote = request.finish;
    const giveUp = (): void => restore.giveUp(call.interruption!.code, call.interruption!.message);
    call.signal.addEventListener("abort", giveUp);
    try {
      await restore.take(request.data);
      return request.finish ? { ...answer, ...(await restore.finish()) } : answer;
    } finally {
      call.signal.removeEventListener("abort", giveUp);
    }
  }
  return { ...method("unary", rpcs.restore, "admin", handle), isLongLived: true };
}

type Summary = Omit<Response, "restoreId">;

class Restore {
  readonly id: string = randomUUID();
  isUnderWay = true;
  readonly #input = new PassThrough({ objectMode: true, highWaterMark: 1 });
  readonly #done: Promise<Summary>;
  readonly #timeoutMs: number;
  readonly #givingUp = new AbortController();
  #stopTimer: (() => void) | undefined;
  /** Fails the piece that waits to be taken, if one does. */
  #failPiece: ((error: unknown) => void) | undefined;

  constructor(context: ServiceContext) {
    this.#timeoutMs = 1000 * context.settings.transferTimeoutSeconds;
    // The failure reaches the caller through `#done`.
    this.#input.on("error", () => {});
    this.#done = new Promise((resolve) => {
      const run = ({ signal }: { signal: AbortSignal }): Promise<unknown> => {
        const running = this.#run(context, signal);
        resolve(running);
        return running.catch(() => {});
      };
      context.routines.spawn(run, { tags: ["restore"] });
    });
    this.#done.catch((error: unknown) => this.#failPiece?.(error));
  }

  /** Resolves once the loader is ready for more, so that no more than a few pieces are held. */
  async take(data: Uint8Array): Promise<void> {
    if (!this.isUnderWay) await this.#done;
    if (this.#failPiece || this.#input.writableEnded) {
      throw invalid("the pieces of a restore must be sent one at a time, and none after the last");
    }
    this.#stopTimer?.();
    await new Promise<void>((resolve, reject) => {
      this.#failPiece = reject;
      this.#input.write(data, (error) => error ?? resolve());
    }).finally(() => (this.#failPiece = undefined));
    const giveUp = (): void => this.giveUp("DEADLINE_EXCEEDED", "its next piece did not come");
    this.#stopTimer = startTimer(this.#timeoutMs, giveUp, false);
  }

  finish(): Promise<Summary> {
    this.#stopTimer?.();
    this.#input.end();
    return this.#done;
  }

  async cancel(): Promise<void> {
    this.giveUp("CANCELLED", "it was cancelled");
    await this.#done.catch(() => {});
  }

  /** Once the whole backup has been checked, it is too late for this. */
  giveUp(code: LanternError["code"], reason: string): void {
    const failure = new LanternError(code, `the restore was given up, as ${reason}`);
    this.#input.destroy(failure);
    this.#givingUp.abort(failure);
  }

  async #run(context: ServiceContext, signal: AbortSignal): Promise<Summary> {
    const { store, journal, settings, log } = context;
    signal.addEventListener("abort", () => this.giveUp("UNAVAILABLE", "the server is stopping"));
    try {
      if (!journal.restore) {
        throw new LanternError("UNIMPLEMENTED", `a ${journal.kind} journal cannot be restored`);
      }
      let summary!: Summary;
      let behindMs = 0;
      await journal.restore(this.#input, {
        signal: this.#givingUp.signal,
        check(state) {
          checkMemory(state, settings.maxMemory, "the backup does not fit in memory");
          const { timeMs, vertices, edgeTable } = state.graph;
          summary = { timeMs, vertices: vertices.count, edges: edgeTable.count };
          behindMs = timeMs - store.now();
        },
      });
      log.info(summary, "restored a backup");
      warnIfClockIsBehind(log, behindMs);
      return summary;
    } catch (error) {
      log.warn({ err: error }, "a restore failed, and changed nothing");
      if (!isUnreadable(error)) throw error;
      const problem = `the backup cannot be used, and nothing was changed: ${error.message}`;
      throw new LanternError(isNewer(error) ? error.code : "INVALID_ARGUMENT", problem);
    } finally {
      this.isUnderWay = false;
      this.#stopTimer?.();
      this.#input.destroy();
    }
  }
}
