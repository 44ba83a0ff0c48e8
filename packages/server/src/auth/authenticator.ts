import { LanternError } from "@lantern/core/internal/api";
import type { IncomingHttpHeaders } from "node:http2";
import type { Logger } from "../ops/logger.js";
import { readSettingFile } from "../settings/read-setting-file.js";
import type { Settings } from "../settings/table.js";
import { type Identity, NOBODY, type Peer, type Role, ROLES } from "./identity.js";
import type { OpenId } from "./openid/open-id.js";
import { type Grant, parseTokenFile, Tokens } from "./tokens.js";

export interface Authenticator {
  /** Anyone who can reach the port is let in. */
  readonly isOpen: boolean;
  /** Gives `NOBODY` for no credential, and fails with UNAUTHENTICATED for a bad one. */
  identify(headers: IncomingHttpHeaders, peer: Peer): Identity | Promise<Identity>;
  /** Reads its files again. If that throws, nothing has changed. */
  reload?(): void;
}

/**
 * Even in hexadecimal this is 80 bits, which nobody can guess over a network. No limit on guesses
 * could do as much: one that slowed a guesser would also let them lock out everyone else.
 */
const SAFE_TOKEN_LENGTH = 20;

const LOCAL: Identity = { name: "anonymous", role: "admin" };
const REMOTE: Identity = { name: "anonymous", role: "write" };

const OPEN: Authenticator = {
  isOpen: true,
  identify: (_headers, peer) => (peer.isLoopback ? LOCAL : REMOTE),
};

export function createAuthenticator(
  settings: Settings,
  log: Logger,
  openId?: OpenId,
): Authenticator {
  let tokens = readTokens(settings, log);
  const takesTokens = tokens.size > 0 || openId !== undefined;
  if (!takesTokens && settings.tlsClientCa === undefined) return OPEN;
  // Beside tokens, a certificate only opens the connection, unless it is given a role.
  const certificateRole = settings.tlsClientRole ?? (takesTokens ? undefined : "write");
  return {
    isOpen: false,
    identify(headers, peer) {
      const { authorization } = headers;
      if (authorization === undefined || !takesTokens) return byCertificate(peer, certificateRole);
      const known = tokens.recall(headers) ?? openId?.known(authorization);
      return known ?? byToken(headers, authorization, tokens, openId);
    },
    reload: () => void (tokens = readTokens(settings, log)),
  };
}

function byCertificate({ certificateName }: Peer, role: Role | undefined): Identity {
  return certificateName === undefined ? NOBODY : { name: certificateName, role };
}

const SCHEME = "bearer ";

/** The server's own tokens come first, so that none of them is ever sent to the provider. */
function byToken(
  headers: IncomingHttpHeaders,
  authorization: string,
  tokens: Tokens,
  openId: OpenId | undefined,
): Identity | Promise<Identity> {
  if (authorization.slice(0, SCHEME.length).toLowerCase() !== SCHEME) {
    throw new LanternError("UNAUTHENTICATED", 'the Authorization header must be "Bearer <token>"');
  }
  const token = authorization.slice(SCHEME.length).trimStart();
  const identity = tokens.find(token, headers) ?? openId?.identify(authorization, token);
  if (identity === undefined) throw new LanternError("UNAUTHENTICATED", "the token is not valid");
  return identity;
}

function readTokens(settings: Settings, log: Logger): Tokens {
  const grants = grantsOf(settings);
  const tokens = new Tokens(grants);
  const short = grants.filter(({ token }) => token.length < SAFE_TOKEN_LENGTH);
  if (short.length > 0) {
    const problem = `tokens of under ${SAFE_TOKEN_LENGTH} characters may be guessed`;
    const names = short.map(({ name }) => name);
    log.warn({ tokens: names }, `${problem}: make them with "openssl rand -hex 32"`);
  }
  return tokens;
}

function grantsOf(settings: Settings): Grant[] {
  const listed = ROLES.flatMap((role) =>
    settings[`${role}Tokens`].map((token, i) => ({ token, role, name: `${role} token ${i + 1}` })),
  );
  const path = settings.tokenFile;
  if (path === undefined) return listed;
  return [...listed, ...parseTokenFile(readSettingFile("token file", path), path)];
}
