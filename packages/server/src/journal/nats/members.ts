// Who is in the cluster, as far as this node has heard. It is for people to read: no decision
// depends on it, so it travels outside the log.
import type { NatsConnection } from "@nats-io/transport-node";

/** A node that has been silent this long is no longer listed. */
const FORGET_MS = 60_000;
const MAX_MEMBERS = 1000;

export interface Report {
  name: string;
  version: string;
  sequence: number;
  ready: boolean;
  failure: string;
  /** Of the latest census that the node has answered. */
  digest: string;
  digestSequence: number;
}

const BLANK: Report = {
  name: "",
  version: "",
  sequence: 0,
  ready: false,
  failure: "",
  digest: "",
  digestSequence: 0,
};

export class Members {
  readonly #nats: NatsConnection;
  readonly #subject: string;
  readonly #heard = new Map<string, { report: Report; atMs: number }>();

  constructor(nats: NatsConnection, cluster: string) {
    this.#nats = nats;
    this.#subject = `lantern.${cluster}.members`;
    nats.subscribe(this.#subject, {
      callback: (error, message) => {
        const report = error === null ? parseReport(message.string()) : undefined;
        if (report) this.#hear(report);
      },
    });
  }

  report(own: Report): void {
    this.#hear(own);
    if (!this.#nats.isClosed()) this.#nats.publish(this.#subject, JSON.stringify(own));
  }

  /** In order of name. */
  list(): (Report & { silentMs: number })[] {
    const nowMs = performance.now();
    for (const [name, { atMs }] of this.#heard)
      if (nowMs - atMs > FORGET_MS) this.#heard.delete(name);
    return [...this.#heard.values()]
      .map(({ report, atMs }) => ({ ...report, silentMs: Math.round(nowMs - atMs) }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  #hear(report: Report): void {
    const hasRoom = this.#heard.size < MAX_MEMBERS || this.list().length < MAX_MEMBERS;
    if (hasRoom || this.#heard.has(report.name))
      this.#heard.set(report.name, { report, atMs: performance.now() });
  }
}

function parseReport(json: string): Report | undefined {
  try {
    const report = JSON.parse(json) as Record<string, unknown>;
    const isWhole = Object.entries(BLANK).every(
      ([field, blank]) => typeof report[field] === typeof blank,
    );
    return isWhole ? (report as unknown as Report) : undefined;
  } catch {
    return undefined;
  }
}
