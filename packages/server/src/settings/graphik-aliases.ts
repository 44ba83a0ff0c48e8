// Graphik's flags and variables, so that its deployments start unchanged. Ours win over them.

export interface Alias {
  /** Without the dashes. Absent if ours is the same. */
  readonly flag?: string;
  readonly variable: string;
  /** Makes it a switch, which stands for this value. */
  readonly whenOn?: string;
}

/** By the name of our setting. */
export const GRAPHIK_ALIASES: Record<string, Alias | undefined> = {
  port: { flag: "listen-port", variable: "GRAPHIK_LISTEN_PORT" },
  logLevel: { flag: "debug", variable: "GRAPHIK_DEBUG", whenOn: "debug" },
  dataDir: { flag: "storage", variable: "GRAPHIK_STORAGE_PATH" },
  tlsCert: { variable: "GRAPHIK_TLS_CERT" },
  tlsKey: { variable: "GRAPHIK_TLS_KEY" },
  allowOrigins: { variable: "GRAPHIK_ALLOW_ORIGINS" },
  allowMethods: { variable: "GRAPHIK_ALLOW_METHODS" },
  allowHeaders: { variable: "GRAPHIK_ALLOW_HEADERS" },
  openId: { variable: "GRAPHIK_OPEN_ID" },
  rootUsers: { variable: "GRAPHIK_ROOT_USERS" },
  requireRequestAuthorizers: { variable: "GRAPHIK_REQUIRE_REQUEST_AUTHORIZERS" },
  requireResponseAuthorizers: { variable: "GRAPHIK_REQUIRE_RESPONSE_AUTHORIZERS" },
};
