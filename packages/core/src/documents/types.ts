import type { Attributes } from "./json.js";

export type { Attributes, Json } from "./json.js";

/** Names a document or a connection. Each part has 1 to 225 characters, and no newline. */
export interface Ref {
  gtype: string;
  gid: string;
}

export interface Doc {
  ref: Ref;
  attributes: Attributes;
  /** Absent if it never expires. */
  expiresAtMs?: number;
}

export interface Connection extends Doc {
  directed: boolean;
  from: Ref;
  to: Ref;
}

export interface DocInput {
  /** When creating, a missing gid becomes a new KSUID. */
  ref: { gtype: string; gid?: string };
  attributes?: Attributes;
  /** Give this or `expiresAtMs`. With neither, a create or put never expires and an edit leaves the expiry. */
  ttlMs?: number;
  expiresAtMs?: number;
}

export interface ConnectionInput extends DocInput {
  /** Default: false. */
  directed?: boolean;
  from: Ref;
  to: Ref;
}

export interface Selection {
  /** `*` matches every type. */
  gtype: string;
  /** CEL. Default: everything matches. */
  expression?: string;
  limit: number;
  /** `ref.gid`, `ref.gtype` or `attributes.KEY`. Default: by gtype, then gid. */
  sort?: string;
  /** Where to start, inclusive: a gid, or the `seekNext` of the page before. */
  seek?: string;
  reverse?: boolean;
}

export interface Filter extends Selection {
  /** Searches this index in place of the gtype. */
  index?: string;
}

export interface Page<Item> {
  items: Item[];
  /** Empty after the last page. */
  seekNext: string;
}

export type Aggregate = "count" | "sum" | "avg" | "max" | "min" | "prod";

export interface TraverseOptions {
  root: Ref;
  /** Filters the results, and does not stop the walk. */
  docExpression?: string;
  /** Chooses the connections to follow. */
  connectionExpression?: string;
  limit: number;
  maxDepth: number;
  /** How many documents to find besides the root. */
  maxHops: number;
  sort?: string;
  /** Follows connections backwards. */
  reverse?: boolean;
  /** Default: `"bfs"`. */
  algorithm?: "bfs" | "dfs";
}

export interface Traversal {
  doc: Doc;
  /** From the root, without the document itself. */
  path: Ref[];
  depth: number;
  /** How many documents were found before it. */
  hops: number;
}

export interface RecordRule {
  name: string;
  /** `*` matches every type. */
  gtype: string;
  expression: string;
  targetDocs: boolean;
  targetConnections: boolean;
}

/** Its `expression` is a further condition, and may be empty. */
export interface Trigger extends RecordRule {
  /** `condition => map`, or only the map. */
  trigger: string;
}

export interface Authorizer {
  name: string;
  method: string;
  expression: string;
  targetRequests: boolean;
  targetResponses: boolean;
}

export interface RuleLists {
  authorizers: Authorizer[];
  constraints: RecordRule[];
  indexes: RecordRule[];
  triggers: Trigger[];
}

export interface Rules extends RuleLists {
  /** The edge labels that have a half-life. */
  labels: { label: string; halfLifeMs: number }[];
  /** A digest of the five lists. */
  version: string;
}

/** Each list that is given replaces its kind whole. A `version` must be the current one. */
export type RulesInput = { [Kind in keyof RuleLists]?: Partial<RuleLists[Kind][0]>[] } & Partial<
  Pick<Rules, "labels" | "version">
>;

export interface Message {
  channel: string;
  data: Attributes;
  user: Ref;
  timeMs: number;
  method: string;
}

export interface StreamFilter {
  channel: string;
  expression?: string;
  /** Replays the stored messages from this time first. */
  minMs?: number;
  /** Ends the stream after this time. */
  maxMs?: number;
}

/** Someone who writes. Their document, of gtype `user`, is made from `claims` when first needed. */
export interface User {
  gid: string;
  claims: Attributes;
}

/** One record that a write is about to change. Cascades and identity connections are not listed. */
export interface Change {
  kind: "document" | "connection";
  before: Doc | Connection | undefined;
  after: Doc | Connection | undefined;
}

export interface ReadOptions {
  readonly signal?: AbortSignal;
}

export interface WriteOptions<Result = unknown> extends ReadOptions {
  /** Default: the built-in user `root`. */
  readonly user?: User;
  /** What messages about the write give as their `method`. */
  readonly method?: string;
  /** Whether to connect the user to each document that is written. Default: true. */
  readonly identityConnections?: boolean;
  /** Sees each change before anything is written, and throws to refuse the whole write. */
  readonly checkChange?: (change: Change) => void;
  /** Likewise sees what the call is about to return. Both run again if the write is planned again. */
  readonly checkResult?: (result: Result) => void;
}
