// Callers who come with the identity provider's tokens. Only a server that has one loads this.
//
// Invariants:
// - Root status comes from the provider's verified email, and from nothing that is stored.
// - A verdict is used until the token expires or the recheck time passes, and never after.
// - Refused tokens have a cache of their own, so they cannot crowd out good ones.
import { LanternError } from "@lantern/core/internal/api";
import type { User } from "@lantern/core/internal/documents";
import type { Logger } from "../../ops/logger.js";
import type { Settings } from "../../settings/table.js";
import type { Identity } from "../identity.js";
import { isVisibleAscii } from "../visible-ascii.js";
import { badToken, outage } from "./provider-errors.js";
import { Provider } from "./provider.js";
import { TokenCache } from "./token-cache.js";
import { foldEmail, userOf } from "./user-of.js";

const MAX_ACCEPTED_BYTES = 64 * 2 ** 20;
const MAX_REFUSED_BYTES = 4 * 2 ** 20;
/** The objects of an entry, beside its text. */
const ENTRY_BYTES = 512;
/** Enough to spare the provider a client that retries in a loop. */
const REFUSAL_MS = 5000;
const MAX_TOKEN_LENGTH = 16 * 2 ** 10;

/** What a public client needs in order to sign a user in. */
export interface SignInConfig {
  issuer: string;
  clientId: string;
  scope: string;
  /** Ask for an access token with this audience. Without one, send the ID token. */
  audience: string | undefined;
  authorizationEndpoint: string;
  tokenEndpoint: string;
}

export class OpenId {
  /** Runs before a token's first call is admitted. */
  welcome: (user: User) => Promise<void> = () => Promise.resolve();
  readonly #provider: Provider;
  readonly #settings: Settings;
  readonly #roots: ReadonlySet<string>;
  /** By the whole header, so that a known caller costs one look-up. */
  readonly #accepted = new TokenCache<Identity>(MAX_ACCEPTED_BYTES);
  readonly #refused = new TokenCache<LanternError>(MAX_REFUSED_BYTES);
  readonly #pending = new Map<string, Promise<Identity>>();

  constructor(address: string, settings: Settings, log: Logger) {
    this.#provider = new Provider(address, settings, log);
    this.#settings = settings;
    this.#roots = new Set(settings.rootUsers.map(foldEmail));
    if (this.#provider.audiences.length === 0) {
      const remedy = "give --open-id-client-id or --open-id-audiences";
      log.warn({}, `tokens issued to any application of the provider are accepted: ${remedy}`);
    }
  }

  /** Shows a wrong address in the log at the start, and not at the first call. */
  warmUp(): void {
    this.#provider.metadata.get().catch(() => {});
  }

  known(authorization: string): Identity | undefined {
    return this.#accepted.get(authorization);
  }

  identify(authorization: string, token: string): Promise<Identity> {
    if (token.length > MAX_TOKEN_LENGTH) throw badToken("it is over 16 KiB");
    if (!isVisibleAscii(token)) throw badToken("it is malformed");
    const refusal = this.#refused.get(token);
    if (refusal !== undefined) throw refusal;
    let pending = this.#pending.get(authorization);
    if (pending === undefined) {
      pending = this.#ask(authorization, token).finally(() => this.#pending.delete(authorization));
      this.#pending.set(authorization, pending);
    }
    return pending;
  }

  /** Absent without a client id. */
  async signInConfig(): Promise<SignInConfig | undefined> {
    const { openIdClientId: clientId, openIdScopes } = this.#settings;
    if (clientId === undefined) return undefined;
    const { audiences, metadata } = this.#provider;
    const { issuer, authorization, token } = await metadata.get();
    if (!authorization || !token) throw outage("discovery: it names no way to sign in");
    return {
      issuer,
      clientId,
      scope: [...new Set(["openid", ...openIdScopes])].join(" "),
      audience: audiences.includes(clientId) ? undefined : audiences[0],
      authorizationEndpoint: authorization.href,
      tokenEndpoint: token.href,
    };
  }

  /** What a page that signs users in must be allowed to fetch from. */
  async browserOrigins(): Promise<string[]> {
    const config = await this.signInConfig().catch(() => undefined);
    return config === undefined ? [] : [new URL(config.tokenEndpoint).origin];
  }

  async #ask(authorization: string, token: string): Promise<Identity> {
    const { openIdAssumeVerified, openIdRecheckSeconds } = this.#settings;
    try {
      const { claims, expiresAtMs } = await this.#provider.examine(token);
      const user = userOf(claims, openIdAssumeVerified);
      await this.welcome(user);
      const validUntilMs = Math.min(expiresAtMs, Date.now() + 1000 * openIdRecheckSeconds);
      const role = this.#roots.has(foldEmail(user.gid)) ? "admin" : "user";
      const identity: Identity = { name: user.gid, role, user, expiresAtMs, validUntilMs };
      const sizeBytes = ENTRY_BYTES + 2 * JSON.stringify(user.claims).length;
      this.#accepted.set(authorization, identity, validUntilMs, sizeBytes);
      return identity;
    } catch (error) {
      if (error instanceof LanternError && error.code === "UNAUTHENTICATED") {
        this.#refused.set(token, error, Date.now() + REFUSAL_MS, ENTRY_BYTES);
      }
      throw error;
    }
  }
}
