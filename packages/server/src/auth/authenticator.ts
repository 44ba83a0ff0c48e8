import { LanternError } from "@lantern/core/internal/api";
import type { IncomingHttpHeaders } from "node:http2";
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

const LOCAL: Identity = { name: "anonymous", role: "admin" };
const REMOTE: Identity = { name: "anonymous", role: "write" };

const OPEN: Authenticator = {
  isOpen: true,
  identify: (_headers, peer) => (peer.isLoopback ? LOCAL : REMOTE),
};

export function createAuthenticator(settings: Settings, openId?: OpenId): Authenticator {
  let tokens = new Tokens(grantsOf(settings));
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
    reload: () => void (tokens = new Tokens(grantsOf(settings))),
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

function grantsOf(settings: Settings): Grant[] {
  const listed = ROLES.flatMap((role) =>
    settings[`${role}Tokens`].map((token, i) => ({ token, role, name: `${role} token ${i + 1}` })),
  );
  const path = settings.tokenFile;
  if (path === undefined) return listed;
  return [...listed, ...parseTokenFile(readSettingFile("token file", path), path)];
}
