import type { Edge, Vertex } from "./types.js";

export type ChangeKind = "put" | "add" | "renew" | "delete" | "expire";

export interface WatchOptions {
  /** Only vertices whose key starts with this, and edges whose tail or head does. */
  prefix?: string;
  /** Only edges, and only those with one of these labels. `""` names those without one. */
  labels?: readonly string[];
  /** Default: every kind. */
  kinds?: readonly ChangeKind[];
  /** Default: both. */
  only?: "vertices" | "edges";
  /** Resumes after this `cursor`. If any change since then is lost, the watch is OUT_OF_RANGE. */
  after?: string;
  /** Closes the watch: a loop over it ends without an error. */
  signal?: AbortSignal;
}

interface ChangeHeader {
  /** One more for each change to the store, matching or not. Compare only those of one watch. */
  sequence: number;
  /** To resume after: on this server, or on any node of its cluster. */
  cursor: string;
  /** When it was applied. */
  time: Date;
}

/** A vertex's edges go with it, and have no changes of their own when they do. */
export interface VertexChange extends ChangeHeader {
  kind: Exclude<ChangeKind, "add">;
  /** As it now is, or for a delete or an expiry as it last was. */
  vertex: Vertex;
  edge?: undefined;
}

export interface EdgeChange extends ChangeHeader {
  kind: ChangeKind;
  /** As it now is, or for a delete or an expiry as it last was. */
  edge: Edge;
  /** For an `add`: the weight that it contributed. */
  added?: number;
  vertex?: undefined;
}

export type Change = VertexChange | EdgeChange;

/**
 * The changes made since `watch` was called, in order and with no gap. A reader that falls behind
 * gets RESOURCE_EXHAUSTED. Leaving a loop over it closes it.
 */
export interface Watch extends AsyncIterableIterator<Change>, Disposable {
  /** Settles once the watch has begun, or has failed to. */
  readonly ready: Promise<void>;
  /** Where to resume so as to miss nothing unread. It also moves past changes that do not match. */
  readonly cursor: string | undefined;
  /** Stops at once, even during a read, and discards what was not read. */
  close(): void;
  /** The same as `close`. */
  return(): Promise<IteratorResult<Change, undefined>>;
}
