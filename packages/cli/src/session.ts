import { LanternError } from "@lantern/core/internal/api";
import type { Context, Source } from "./command.js";
import { Connection } from "./connection.js";
import { splitWords } from "./grammar/words.js";
import { type Invocation, readInvocation, withUsage } from "./invocation.js";
import type { Options } from "./options.js";
import { elapsedText } from "./output/durations.js";
import { render } from "./output/render.js";
import type { OutputFormat } from "./output/result.js";
import { note, writeOutput } from "./output/streams.js";
import { Interrupted, report } from "./report.js";

/** Runs commands one at a time, over one connection and with the options given at the start. */
export class Session {
  readonly connection: Connection;
  /** Set by `exit`. */
  isOver: boolean = false;
  readonly #source: Source;
  readonly #options: Options;
  #running: AbortController | undefined;

  constructor(source: Source, options: Options) {
    this.connection = new Connection(options);
    this.#source = source;
    this.#options = options;
  }

  async runLine(line: string): Promise<void> {
    const words = splitWords(line);
    if (words.length > 0) await this.run(readInvocation(words, this.#source));
  }

  /** It counts as running while its command still loads, so that Ctrl-C cancels it then too. */
  async run(reading: Invocation | Promise<Invocation>): Promise<void> {
    const running = (this.#running = new AbortController());
    try {
      const invocation = await reading;
      running.signal.throwIfAborted();
      await this.#execute(invocation, running).catch(async (error: unknown) => {
        throw await withUsage(error, invocation.name, invocation.command);
      });
    } catch (error) {
      throw running.signal.aborted ? running.signal.reason : error;
    } finally {
      this.#running = undefined;
    }
  }

  /** Cancels the running command. False if there is none, or it was already told. */
  interrupt(): boolean {
    if (!this.#running || this.#running.signal.aborted) return false;
    this.#running.abort(new Interrupted());
    return true;
  }

  /** Tells the user, and gives the exit status. `place` is where in a script it happened. */
  report(error: unknown, place?: string): number {
    const message = error instanceof LanternError ? this.connection.explain(error) : undefined;
    return report(error, this.#source, { message, place });
  }

  async #execute({ command, input, options }: Invocation, running: AbortController): Promise<void> {
    const { timeout, quiet } = { ...this.#options, ...options };
    const saving = options.save === undefined ? undefined : await import("./output/save.js");
    const output =
      options.output ?? saving?.formatOfFile(options.save ?? "") ?? this.#options.output ?? "text";
    const context = this.#context(running, output, timeout);

    const startedNs = process.hrtime.bigint();
    const result = await command.run(input, context);
    const elapsedNs = process.hrtime.bigint() - startedNs;

    if (result && saving) await saving.save(options.save ?? "", await render(result, output));
    else if (result) await context.print(result);
    if (quiet || command.quiet) return;
    const line = `OK (${elapsedText(elapsedNs)})`;
    if (process.stdout.isTTY) await context.write(`${line}\n`);
    else note(line);
  }

  #context(running: AbortController, output: OutputFormat, timeoutMs: number | undefined): Context {
    const { connection } = this;
    const { signal } = running;
    const write = (data: string | Uint8Array): Promise<void> =>
      writeOutput(data).catch((error: unknown) => {
        running.abort(error);
        throw error;
      });
    return {
      get db() {
        return connection.client;
      },
      connection,
      call: { signal, timeoutMs },
      signal,
      source: this.#source,
      output,
      write,
      print: async (result) => write(await render(result, output)),
      note,
      end: () => (this.isOver = true),
    };
  }
}
