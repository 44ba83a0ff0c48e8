// The members' digests. A message in the log marks one point for all nodes to hash.
import { LanternError } from "@lantern/core/internal/api";
import { sleep } from "@lantern/core/tasks";
import { digestOf } from "../../storage/digest.js";
import type { JournalContext } from "../open-journal.js";
import type { Members } from "./members.js";
import type { Outbox } from "./outbox.js";

/** A member that has been silent for longer is not waited for. */
const PRESENT_MS = 3000;
const POLL_MS = 20;
const DIGEST_TIMEOUT_MS = 25_000;

export class Census {
  /** This node's latest. */
  own = { digest: "", digestSequence: 0 };
  readonly #context: JournalContext;
  readonly #onDigest: () => void;
  #underWay: AbortController | undefined;

  constructor(context: JournalContext, onDigest: () => void) {
    this.#context = context;
    this.#onDigest = onDigest;
  }

  /** The replica is at a census. A digest reads the whole state, so a later one ends the one before. */
  answer(sequence: number): void {
    this.stop();
    const { signal } = (this.#underWay = new AbortController());
    digestOf(this.#context.store, signal).then(
      (digest) => {
        this.own = { digest, digestSequence: sequence };
        this.#onDigest();
      },
      (err: unknown) => signal.aborted || this.#context.log.error({ err }, "a digest failed"),
    );
  }

  /** Resolves to the census's sequence, once the members that are present have answered it. */
  async take(outbox: Outbox, members: Members, signal: AbortSignal): Promise<number> {
    const sequence = await outbox.announce({ kind: "census" });
    const giveUpAtMs = performance.now() + DIGEST_TIMEOUT_MS;
    for (;;) {
      const present = members
        .list()
        .filter(({ silentMs, ready }) => ready && silentMs < PRESENT_MS);
      if (present.some(({ digestSequence }) => digestSequence > sequence)) {
        throw new LanternError("ABORTED", "someone else asked for digests meanwhile: try again");
      }
      const isComplete = present.every(({ digestSequence }) => digestSequence === sequence);
      if (isComplete || performance.now() >= giveUpAtMs) return sequence;
      await sleep(POLL_MS, { signal });
    }
  }

  stop(): void {
    this.#underWay?.abort();
  }
}
