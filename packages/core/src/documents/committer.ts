// Plans a write, sends it through the journal, and plans it again if it proves stale.
//
// Versions alone would be correct, but of many writers to one record only one would win each round.
// So a writer also takes its turn, in this process, at each record whose version it assumed. It
// joins all those queues in one step, which is why no two can wait for each other.
import { LanternError } from "../lantern-error.js";
import type { Outcome } from "../store/commands.js";
import { sleep } from "../tasks/timers.js";
import { keyOf } from "./draft.js";
import { scanPacer } from "./scan-pacer.js";
import { ANY_VERSION, type DocumentCommand, STALE } from "./state/commands.js";
import type { ReadOptions, WriteOptions } from "./types.js";

/** Records the command as an entry, and gives its outcome once it has been applied. */
export type Append = (command: DocumentCommand, options: ReadOptions) => Outcome | Promise<Outcome>;

export interface Plan<Result> {
  /** Absent if there turned out to be nothing to write. */
  command: DocumentCommand | undefined;
  result: Result;
}

const MAX_ATTEMPTS = 20;
/** Writers on other nodes take no turns here, so later attempts are spread out at random. */
const PROMPT_ATTEMPTS = 3;
const BACKOFF_MS = 5;

interface Turn {
  keys: Set<string>;
  /** Absent if nobody was ahead. */
  ready: Promise<unknown> | undefined;
  end(): void;
}

export class Committer {
  readonly #append: Append;
  /** For each record, settles when the last writer in its queue is done. */
  readonly #queues = new Map<string, Promise<void>>();

  constructor(append: Append) {
    this.#append = append;
  }

  async commit<Result>(
    plan: () => Plan<Result> | Promise<Plan<Result>>,
    options: WriteOptions<Result>,
  ): Promise<Result> {
    let turn: Turn | undefined;
    try {
      for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
        const { command, result } = await plan();
        const keys = keysOf(command);
        // A new plan has new gids, which nobody waits for, so a turn is kept until it fails.
        if (turn === undefined) {
          turn = this.#join(keys);
          if (turn.ready !== undefined) {
            await turn.ready;
            await scanPacer(options).rest();
            continue;
          }
        }
        options.checkResult?.(result);
        if (command === undefined || (await this.#append(command, options)) !== STALE)
          return result;
        if (keys.some((key) => !turn!.keys.has(key))) {
          turn.end();
          turn = undefined;
        }
        if (attempt >= PROMPT_ATTEMPTS) await sleep(Math.random() * attempt * BACKOFF_MS, options);
      }
    } finally {
      turn?.end();
    }
    throw new LanternError("ABORTED", "other writes kept changing the same records: try again");
  }

  #join(keys: string[]): Turn {
    const ahead = new Set<Promise<void>>();
    let finish = (): void => {};
    const done = new Promise<void>((resolve) => (finish = resolve));
    for (const key of keys) {
      const last = this.#queues.get(key);
      if (last !== undefined && last !== done) ahead.add(last);
      this.#queues.set(key, done);
    }
    const end = (): void => {
      for (const key of keys) if (this.#queues.get(key) === done) this.#queues.delete(key);
      finish();
    };
    return { keys: new Set(keys), ready: ahead.size > 0 ? Promise.all(ahead) : undefined, end };
  }
}

function keysOf(command: DocumentCommand | undefined): string[] {
  if (command?.kind === "setRules") return ["rules"];
  if (command?.kind !== "writeRecords") return [];
  const exact = command.assumptions.filter(({ version }) => version !== ANY_VERSION);
  return exact.map((assumed) => keyOf(assumed.kind, assumed));
}
