// Every setting, once. Its flag, its variable, its check and its line of --help come from here.
import { DEFAULT_LIMITS, DEFAULT_TTL_MS, type Limits } from "@lantern/core/internal/api";
import { ROLES } from "../auth/identity.js";
import { isEmail } from "../auth/openid/user-of.js";
import { isVisibleAscii } from "../auth/visible-ascii.js";
import { LOG_LEVELS } from "../ops/logger.js";
import { choice, type Kind, list, onOrOff, seconds, size, text, whole } from "./kinds.js";
import type { ServerOptions } from "./options.js";

export interface Setting<T = unknown, Fallback = unknown> {
  readonly kind: Kind<T>;
  readonly fallback: Fallback;
  readonly help: string;
}

function setting<T>(kind: Kind<T>, fallback: NoInfer<T>, help: string): Setting<T, T> {
  return { kind, fallback, help };
}

function optional<T>(kind: Kind<T>, help: string): Setting<T, undefined> {
  return { kind, fallback: undefined, help };
}

function limit(name: keyof Limits, help: string): Setting<number, number> {
  return setting(name.endsWith("Bytes") ? size() : whole(1), DEFAULT_LIMITS[name], help);
}

const MiB = 2 ** 20;
const SYNC_MODES = ["always", "background"] as const;
const file = text("FILE");
const tokens = { ...list("TOKEN", "tokens, none empty", (token) => token !== ""), secret: true };
const origins = list(
  "ORIGIN",
  "origins such as https://app.example (lower case, no path), or *",
  (origin) => /^(\*|[a-z][a-z\d+.-]*:\/\/[a-z\d._:[\]-]+)$/.test(origin),
);
const hosts = list("NAME", "host names without ports, or *", (host) => /^(\*|[\w.-]+)$/.test(host));
const isHttpName = (name: string): boolean => /^(\*|[\w-]+)$/.test(name);
const methods = list("METHOD", "HTTP methods, or *", isHttpName);
const headers = list("NAME", "header names, or *", isHttpName);
const providerUrl: Kind<string> = {
  ...text("URL"),
  expected: "the URL of an issuer, or of its discovery document",
  accepts: (url): url is string =>
    typeof url === "string" && /^https?:\/\/[^/@]+(\/|$)/.test(url) && URL.canParse(url),
};

const general = {
  host: setting(text("HOST"), "127.0.0.1", "The address to listen on"),
  port: setting(whole(0, 65_535), 6380, "The port to listen on; 0 picks a free one"),
  defaultTtlSeconds: setting(seconds, DEFAULT_TTL_MS / 1000, "The TTL of a write that gives none"),
  logLevel: setting(choice(LOG_LEVELS), "info", "The least level of the JSON log"),
  noConsole: setting(onOrOff, false, "Does not serve the web console"),
};

const storage = {
  dataDir: optional(text("DIR"), "Keeps the data in this directory; without it, in memory only"),
  sync: setting(
    choice(SYNC_MODES),
    "always",
    "Whether a write is answered only once it is flushed",
  ),
  snapshotAfterBytes: setting(size(), 32 * MiB, "The least journal that a snapshot is taken for"),
  maxQueuedBytes: setting(size(), 64 * MiB, "Writes that wait for the journal"),
  maxMemory: optional(size(), "The data in memory; by default half the machine's or container's"),
};

const natsUrls = {
  ...list("URL", "addresses such as nats://host:4222, with no credentials in them", (url) =>
    /^((nats|tls):\/\/)?[\w.:[\]-]+$/.test(url),
  ),
  secret: true,
};
const clusterName: Kind<string> = {
  ...text("NAME"),
  expected: "up to 64 letters, digits, - and _",
  accepts: (name): name is string => typeof name === "string" && /^[\w-]{1,64}$/.test(name),
};
const secret = (placeholder: string): Kind<string> => ({ ...text(placeholder), secret: true });

const cluster = {
  nats: setting(natsUrls, [], "Makes this a node of a cluster, on these NATS servers"),
  clusterName: setting(clusterName, "lantern", "Tells apart the clusters on one NATS"),
  nodeName: optional(text("NAME"), "What the status calls this node (default: host name and port)"),
  natsReplicas: setting(whole(1, 5), 3, "The copies that a new cluster's log is kept in"),
  maxStalenessSeconds: setting(seconds, 30, "How long reads go on without word from the log"),
  natsCreds: optional(file, "A NATS credentials file"),
  natsToken: optional(secret("TOKEN"), "A NATS token"),
  natsUser: optional(text("NAME"), "A NATS user"),
  natsPassword: optional(secret("TEXT"), "That user's password"),
  natsCa: optional(file, "The PEM authorities that sign NATS's certificates; turns TLS on"),
  natsCert: optional(file, "This node's PEM certificate, for NATS"),
  natsKey: optional(file, "That certificate's PEM private key"),
};

const access = {
  readTokens: setting(tokens, [], "Bearer tokens that may read"),
  writeTokens: setting(tokens, [], "Bearer tokens that may read and write"),
  adminTokens: setting(tokens, [], "Bearer tokens that may also administer the server"),
  tokenFile: optional(file, 'Tokens, one a line as "role token [name]"'),
  tlsCert: optional(file, "The server's PEM certificate chain; turns TLS on"),
  tlsKey: optional(file, "That certificate's PEM private key"),
  tlsClientCa: optional(file, "Requires client certificates signed by these PEM authorities"),
  tlsClientRole: optional(choice(ROLES), "What a client certificate alone may do"),
  insecure: setting(onOrOff, false, "Allows listening beyond loopback with no authentication"),
  allowOrigins: setting(origins, [], "The origins whose web pages may call the server"),
  allowMethods: setting(methods, ["*"], "The HTTP methods that those pages may use"),
  allowHeaders: setting(headers, ["*"], "The headers that those pages may set"),
  allowHosts: setting(hosts, [], "The names to answer to, besides localhost and IP addresses"),
};

const identity = {
  openId: optional(providerUrl, "The OpenID Connect provider whose users may call"),
  openIdClientId: optional(text("ID"), "The public client that the console and CLI sign in as"),
  openIdAudiences: setting(
    list("AUDIENCE", "audiences", isVisibleAscii),
    [],
    "A JWT must be meant for one of these (default: the client id)",
  ),
  openIdScopes: setting(
    list("SCOPE", "scopes", isVisibleAscii),
    ["openid", "email", "profile"],
    "What the console and CLI ask for",
  ),
  openIdJwtOnly: setting(onOrOff, false, "Refuses opaque tokens, which show no audience"),
  openIdAssumeVerified: setting(onOrOff, false, "Trusts an email that has no email_verified"),
  openIdRecheckSeconds: setting(seconds, 60, "Time before a token is checked again"),
  rootUsers: setting(list("EMAIL", "emails", isEmail), [], "The users whom no authorizer binds"),
  requireRequestAuthorizers: setting(onOrOff, false, "Denies a method with no request authorizer"),
  requireResponseAuthorizers: setting(onOrOff, false, "Denies one with no response authorizer"),
};

const callLimits = {
  maxKeyBytes: limit("maxKeyBytes", "A key or a label"),
  maxValueBytes: limit("maxValueBytes", "A value"),
  maxJsonDepth: limit("maxJsonDepth", "The nesting of a JSON value"),
  maxRequestBytes: setting(size(256 * MiB), 16 * MiB, "A request, after decompression"),
  maxBatchItems: limit("maxBatchItems", "Items in a write, keys in a read or calls in a batch"),
  maxAnswerEdges: limit("maxAnswerEdges", "Edges in an answer"),
  maxAnswerBytes: limit("maxAnswerBytes", "Keys and values in an answer"),
  maxExaminedEdges: limit("maxExaminedEdges", "Edges that a query may examine"),
  maxBatchExaminedEdges: setting(whole(1), 50_000_000, "Edges that a whole batch may examine"),
};

const serverLimits = {
  maxConnections: setting(whole(1), 10_000, "Open connections"),
  maxStreams: setting(whole(1, 2 ** 31 - 1), 1000, "Calls under way on one HTTP/2 connection"),
  maxCalls: setting(whole(1), 20_000, "Calls under way in all"),
  maxWatchers: limit("maxWatchers", "Open watches"),
  maxHistoryEvents: limit("maxHistoryEvents", "Changes kept for watches that resume or lag"),
  maxHistoryBytes: limit("maxHistoryBytes", "The size of those changes"),
  maxBufferedBytes: setting(size(), 512 * MiB, "Requests and answers in transit"),
  transferTimeoutSeconds: setting(seconds, 60, "Time to send a request, or to take an answer"),
  idleTimeoutSeconds: setting(seconds, 600, "Time that a connection may go without a call"),
  shutdownTimeoutSeconds: setting(seconds, 10, "Time for calls to finish when the server stops"),
};

const messages = {
  messageRetentionSeconds: setting(seconds, 86_400, "How long a broadcast can be replayed"),
  maxStoredMessageBytes: setting(size(), 64 * MiB, "The stored broadcasts of all channels"),
};

export const SECTIONS: Record<string, Record<string, Setting>> = {
  General: general,
  Storage: storage,
  Cluster: cluster,
  Access: access,
  Identity: identity,
  Channels: messages,
  "Limits on one call": callLimits,
  "Limits on the server": serverLimits,
};

const table = {
  ...general,
  ...storage,
  ...cluster,
  ...access,
  ...identity,
  ...messages,
  ...callLimits,
  ...serverLimits,
} satisfies Record<Exclude<keyof ServerOptions, "clock" | "logger">, Setting>;

export const SETTINGS: Record<string, Setting> = table;

type ValueOf<S> = S extends Setting<infer T, infer Fallback> ? T | Fallback : never;

/** The options, checked and with their defaults. */
export type Settings = { readonly [Name in keyof typeof table]: ValueOf<(typeof table)[Name]> };

/** Without the leading dashes. */
export function flagOf(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function variableOf(name: string): string {
  return `LANTERN_${flagOf(name).replaceAll("-", "_").toUpperCase()}`;
}
