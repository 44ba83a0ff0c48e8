// What this node tells the others of itself, and the cluster's status as it has heard it.
import { sleep } from "@lantern/core/tasks";
import { VERSION } from "../../version.js";
import type { ClusterStatus } from "../journal.js";
import { Census } from "./census.js";
import type { Follower } from "./follower.js";
import { Members, type Report } from "./members.js";
import type { NatsParts } from "./nats-journal.js";
import type { Outbox } from "./outbox.js";

const REPORT_MS = 500;

export interface BoardParts extends NatsParts {
  outbox: Outbox;
  follower: Follower;
  condition: () => Pick<Report, "sequence" | "ready" | "failure">;
}

export class StatusBoard {
  readonly census: Census;
  readonly #parts: BoardParts;
  readonly #members: Members;

  constructor(parts: BoardParts) {
    this.#parts = parts;
    this.#members = new Members(parts.nats, parts.settings.clusterName);
    this.census = new Census(parts, () => this.report());
  }

  async status(withDigests: boolean, signal: AbortSignal): Promise<ClusterStatus> {
    const { settings, nodeName, outbox, follower, condition } = this.#parts;
    const digestSequence = withDigests ? await this.census.take(outbox, this.#members, signal) : 0;
    this.report();
    const reports = this.#members.list();
    const sequence = Math.max(follower.lastSequence, ...reports.map((report) => report.sequence));
    const members = reports.map(({ name, version, ready, failure, silentMs, ...report }) => ({
      ...{ name, version, ready, failure, silentMs, sequence: report.sequence },
      lag: sequence - report.sequence,
      digest: withDigests && report.digestSequence === digestSequence ? report.digest : "",
    }));
    const natsLeader = condition().failure === "" ? follower.leader : "";
    const cluster = settings.clusterName;
    return { cluster, node: nodeName, natsLeader, sequence, digestSequence, members };
  }

  report(): void {
    const { nodeName: name, condition } = this.#parts;
    this.#members.report({ name, version: VERSION, ...condition(), ...this.census.own });
  }

  async reportUntilStopped(signal: AbortSignal): Promise<void> {
    for (;;) {
      this.report();
      await sleep(REPORT_MS, { signal });
    }
  }
}
