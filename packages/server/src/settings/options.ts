import type { Limits } from "@lantern/core";
import type { Role } from "../auth/identity.js";
import type { Logger, LogLevel } from "../ops/logger.js";

/**
 * Every option but `clock` and `logger` is also a flag and a variable: `maxKeyBytes` is
 * `--max-key-bytes` and `LANTERN_MAX_KEY_BYTES`. `createServer` itself reads no variables.
 */
export interface ServerOptions extends Partial<Limits> {
  /** Default: 127.0.0.1. */
  host?: string;
  /** Default: 6380. With 0 the system picks a free one. */
  port?: number;
  /** The TTL of a write that gives none. `Infinity` is never. Default: one year. */
  defaultTtlSeconds?: number;
  /** Milliseconds since the Unix epoch, for deciding what has expired. Default: `Date.now`. */
  clock?: () => number;
  /** Does not serve the web console at `/`. */
  noConsole?: boolean;

  /** The directory that keeps the data. It is created if need be. Default: none, so memory only. */
  dataDir?: string;
  /**
   * With `"always"`, the default, a write is answered and seen only once it is on the disk. With
   * `"background"` the flush follows the answer, so a crash can lose the latest writes.
   */
  sync?: "always" | "background";
  /** A snapshot is due at this much journal, and a quarter of the last one's size. Default: 32 MiB. */
  snapshotAfterBytes?: number;
  /** Writes that may wait for the disk. Default: 64 MiB. */
  maxQueuedBytes?: number;
  /** Bytes of data past which only deletes and renewals work. Default: half the memory there is. */
  maxMemory?: number;

  /** Makes this a node of a cluster whose journal is on these NATS servers. Not with `dataDir`. */
  nats?: readonly string[];
  /** Tells apart the clusters on one NATS. Default: `lantern`. */
  clusterName?: string;
  /** What the cluster's status calls this node. Default: its host name and port. */
  nodeName?: string;
  /** The copies that a new cluster's log and snapshots are kept in. Default: 3. */
  natsReplicas?: number;
  /** How long reads go on without word from the cluster's log. Default: 30. */
  maxStalenessSeconds?: number;
  /** The path of a NATS credentials file. */
  natsCreds?: string;
  natsToken?: string;
  natsUser?: string;
  natsPassword?: string;
  /** The path of the PEM authorities that sign NATS's certificates. With it, NATS must speak TLS. */
  natsCa?: string;
  /** The path of this node's PEM certificate, for a NATS that asks for one. */
  natsCert?: string;
  /** The path of that certificate's PEM private key. */
  natsKey?: string;

  /** Bearer tokens that may read. */
  readTokens?: readonly string[];
  /** Bearer tokens that may read and write. */
  writeTokens?: readonly string[];
  /** Bearer tokens that may also administer the server. */
  adminTokens?: readonly string[];
  /** The path of a file with a line `role token [name]` for each token. */
  tokenFile?: string;
  /** The path of the server's PEM certificate chain. With it, the port speaks only TLS. */
  tlsCert?: string;
  /** The path of that certificate's PEM private key. */
  tlsKey?: string;
  /** The path of PEM authorities. With it, every client needs a certificate that they signed. */
  tlsClientCa?: string;
  /** What a certificate alone may do. Default: write, or nothing if there are tokens. */
  tlsClientRole?: Role;
  /** Allows listening beyond loopback with no authentication. */
  insecure?: boolean;
  /** The origins whose pages may call the server, such as `https://app.example`, or `*`. */
  allowOrigins?: readonly string[];
  /** The HTTP methods that those pages may use. Default: `*`. */
  allowMethods?: readonly string[];
  /** The headers that those pages may set. Default: `*`. */
  allowHeaders?: readonly string[];
  /** The names that the server answers to, besides localhost and IP addresses, or `*`. */
  allowHosts?: readonly string[];

  /** An OpenID Connect issuer, or its discovery document. Its users may call, under the authorizers. */
  openId?: string;
  /** The public client that the console and `lantern login` sign in as. */
  openIdClientId?: string;
  /** A JWT must be meant for one of these. Default: the client id. */
  openIdAudiences?: readonly string[];
  /** What the console and `lantern login` ask for. Default: openid, email and profile. */
  openIdScopes?: readonly string[];
  /** Refuses opaque tokens, whose audience cannot be checked. */
  openIdJwtOnly?: boolean;
  /** Trusts an email that comes with no `email_verified` claim. */
  openIdAssumeVerified?: boolean;
  /** How long a token is trusted before it is checked again. Default: 60. */
  openIdRecheckSeconds?: number;
  /** The emails of the users whom no authorizer binds. Required with `openId`. */
  rootUsers?: readonly string[];
  /** Denies users any method that has no request authorizer. */
  requireRequestAuthorizers?: boolean;
  /** Denies users any method that has a response, and no authorizer for it. */
  requireResponseAuthorizers?: boolean;

  /** How long a broadcast can be replayed. Default: one day. */
  messageRetentionSeconds?: number;
  /** The stored broadcasts of all channels. The oldest make way. Default: 64 MiB. */
  maxStoredMessageBytes?: number;

  /** One request, after decompression. Default: 16 MiB. */
  maxRequestBytes?: number;
  /** Edges that the reads of one batch may examine together. Default: 50,000,000. */
  maxBatchExaminedEdges?: number;
  /** Default: 10,000. */
  maxConnections?: number;
  /** Calls under way on one HTTP/2 connection. Clients queue the rest. Default: 1,000. */
  maxStreams?: number;
  /** Calls under way on the whole server. Default: 20,000. */
  maxCalls?: number;
  /** Requests and answers in transit on the whole server. Default: 512 MiB. */
  maxBufferedBytes?: number;
  /** How long a client may take to send a request, or to take an answer. Default: 60. */
  transferTimeoutSeconds?: number;
  /** How long a connection may go without a call. Default: 600. */
  idleTimeoutSeconds?: number;
  /** How long `close` waits for the calls under way. Default: 10. */
  shutdownTimeoutSeconds?: number;

  /** Logs JSON lines to standard output. Default: `"silent"`, but `"info"` from the command line. */
  logLevel?: LogLevel;
  /** Receives the logs in place of standard output, at every level. */
  logger?: Logger;
}
