import type { Attributes, Ref, Rules, RulesInput } from "@lantern/core/documents";
import type { CallOptions } from "../options.js";
import type { ConnectionCollection, Doc, DocCollection } from "./collection-types.js";

export type {
  Attributes,
  Authorizer,
  RecordRule,
  Ref,
  Rules,
  RulesInput,
  Trigger,
} from "@lantern/core/documents";

export interface Message<Data = Attributes> {
  channel: string;
  data: Data;
  /** Who sent it, or on the channel `state` who made the change. */
  user: Ref;
  time: Date;
  /** The call that caused it, such as `/api.DatabaseService/Broadcast`. */
  method: string;
}

/** A timeout covers only the start. The signal closes it: a loop over it ends without an error. */
export interface SubscribeOptions extends CallOptions {
  /** CEL on `this.data`, `this.user`, `this.timestamp` and `this.method`. */
  where?: string;
  /** First replays the stored messages from this time, inclusive. `0` is all of them. */
  since?: Date | number;
  /** Ends after this time. */
  until?: Date | number;
}

/**
 * A channel's messages, in order and with no gap: it fails rather than miss one. Leaving a loop
 * over it closes it.
 */
export interface Subscription<Data = Attributes>
  extends AsyncIterableIterator<Message<Data>>, Disposable {
  /** Settles once the server is collecting messages for it, or has refused to. */
  readonly ready: Promise<void>;
  /** Stops at once, even during a read, and discards what was not read. */
  close(): void;
  /** The same as `close`. */
  return(): Promise<IteratorResult<Message<Data>, undefined>>;
}

export interface DocumentVerbs {
  /** The documents of one gtype. Nothing checks `T`: a constraint can. `*` searches every gtype. */
  docs<T extends object = Attributes>(gtype: string): DocCollection<T>;
  /** The connections of one gtype, likewise. */
  connections<T extends object = Attributes>(gtype: string): ConnectionCollection<T>;
  /** Every gtype that was ever written, in order. */
  gtypes(options?: CallOptions): Promise<{ docs: string[]; connections: string[] }>;
  /** The caller's own document, of gtype `user`. */
  me<T extends object = Attributes>(options?: CallOptions): Promise<Doc<T>>;
  rules(options?: CallOptions): Promise<Rules>;
  /**
   * Replaces each list that is given, all or none. It is ABORTED if a `version` is given and is no
   * longer current. A rule that names no target is for documents, and an authorizer for requests.
   */
  setRules(rules: RulesInput, options?: CallOptions): Promise<Rules>;
  /** Sends a JSON object to a channel's subscribers, and stores it for replay. */
  publish(channel: string, data: object, options?: CallOptions): Promise<void>;
  /** It gets whatever this client publishes or changes after this call, awaited or not. */
  subscribe<Data extends object = Attributes>(
    channel: string,
    options?: SubscribeOptions,
  ): Subscription<Data>;
}
