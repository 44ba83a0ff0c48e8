// The JetStream stream that orders the cluster's writes.
//
// It has no consumers. The stream republishes each message once it is committed, and a node asks
// for any that it missed by number. So after a failure nothing has to be made again, and the log
// works as soon as it has a leader.
import { uniqueId } from "@lantern/core/collections";
import { LanternError } from "@lantern/core/internal/api";
import {
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamManager,
  StorageType,
  type StreamInfo,
} from "@nats-io/jetstream";
import type { Msg, NatsConnection } from "@nats-io/transport-node";
import { Requests } from "./requests.js";

const ID_PREFIX = "Lantern journal ";
/** Asked for by number, a message comes back in base 64, and must still fit a payload. */
const MAX_PART_BYTES = 256 * 2 ** 10;
const NO_RESPONDERS = 503;

export interface LogState {
  /** Random, and so different if the stream is made again. Empty if there is no stream. */
  id: string;
  firstSequence: number;
  lastSequence: number;
  /** The NATS server that leads the stream. */
  leader: string;
}

/**
 * What became of a message. The log `refused` it, or it was `unsent` for want of a log to take it.
 * If that is `unknown`, it may be stored, now or later.
 */
export type Receipt =
  { fate: "stored"; sequence: number } | { fate: "refused" | "unsent" | "unknown"; reason: string };

export const NO_ANSWER = "the cluster's log did not answer";

const NOT_CONNECTED: Receipt = { fate: "unsent", reason: "this node is not connected to NATS" };

interface Acknowledgement {
  seq: number;
  error?: { description: string; err_code?: number };
}

export class SharedLog {
  readonly name: string;
  isConnected = true;
  disconnections = 0;
  readonly #nats: NatsConnection;
  readonly #manager: JetStreamManager;
  readonly #requests: Requests;
  readonly #writeSubject: string;
  readonly #liveSubject: string;

  constructor(nats: NatsConnection, manager: JetStreamManager, cluster: string) {
    this.name = `LANTERN_${cluster}`;
    this.#nats = nats;
    this.#manager = manager;
    this.#requests = new Requests(nats);
    this.#writeSubject = `lantern.${cluster}.write`;
    this.#liveSubject = `lantern.${cluster}.live`;
    void this.#trackConnection();
  }

  get partBytes(): number {
    return Math.min(MAX_PART_BYTES, Math.floor((this.#nats.info?.max_payload ?? Infinity) / 2));
  }

  /** If another node makes it first, this throws, and the next `state` finds theirs. */
  async create(replicas: number): Promise<LogState> {
    const info = await this.#manager.streams.add({
      name: this.name,
      description: ID_PREFIX + uniqueId(),
      subjects: [this.#writeSubject],
      republish: { src: this.#writeSubject, dest: this.#liveSubject },
      storage: StorageType.File,
      num_replicas: replicas,
    });
    return this.#stateOf(info);
  }

  async state(): Promise<LogState> {
    try {
      return this.#stateOf(await this.#manager.streams.info(this.name));
    } catch (error) {
      if (!(error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound))
        throw error;
      return { id: "", firstSequence: 0, lastSequence: 0, leader: "" };
    }
  }

  /** Messages may be missed, and are never sent again. */
  onLive(listener: (sequence: number, bytes: Uint8Array) => void): void {
    this.#nats.subscribe(this.#liveSubject, {
      callback(error, message) {
        if (error === null) listener(Number(message.headers?.get("Nats-Sequence")), message.data);
      },
    });
  }

  /** Sends once, and never rejects. Sending again could store a write twice. */
  append(bytes: Uint8Array, timeoutMs: number): Promise<Receipt> {
    // The library would keep it for a while, and then drop it or send it late.
    if (!this.isConnected) return Promise.resolve(NOT_CONNECTED);
    return this.#requests
      .send(this.#writeSubject, bytes, timeoutMs)
      .then(receiptOf, (error: Error) => ({ fate: "unsent", reason: error.message }));
  }

  async read(sequence: number): Promise<Uint8Array | undefined> {
    return (await this.#manager.streams.getMessage(this.name, { seq: sequence }))?.data;
  }

  async dropBefore(sequence: number): Promise<void> {
    await this.#manager.streams.purge(this.name, { seq: sequence });
  }

  async #trackConnection(): Promise<void> {
    for await (const { type } of this.#nats.status()) {
      if (type === "disconnect") this.disconnections++;
      if (type === "disconnect" || type === "reconnect") this.isConnected = type === "reconnect";
    }
  }

  #stateOf({ config, state, cluster }: StreamInfo): LogState {
    if (!config.description?.startsWith(ID_PREFIX)) {
      const problem = `the stream ${this.name} was not made by Lantern: choose another --cluster-name`;
      throw new LanternError("FAILED_PRECONDITION", problem);
    }
    if (config.num_replicas > 1 && !cluster?.leader) throw new Error("the stream has no leader");
    const id = config.description.slice(ID_PREFIX.length);
    return {
      id,
      firstSequence: state.first_seq,
      lastSequence: state.last_seq,
      leader: cluster?.leader ?? this.#nats.info?.server_name ?? "",
    };
  }
}

function receiptOf(reply: Msg | undefined): Receipt {
  if (reply === undefined) return { fate: "unknown", reason: NO_ANSWER };
  if (reply.headers?.code === NO_RESPONDERS)
    return { fate: "unsent", reason: "the cluster's log has no leader" };
  try {
    const { seq, error } = reply.json<Acknowledgement>();
    if (error === undefined && seq > 0) return { fate: "stored", sequence: seq };
    // One without a code is Raft's, from a leader that is being replaced. The next may have it too.
    const fate = error!.err_code ? "refused" : "unknown";
    return { fate, reason: `the cluster's log refused: ${error!.description}` };
  } catch {
    return { fate: "unknown", reason: "something other than the cluster's log answered" };
  }
}
