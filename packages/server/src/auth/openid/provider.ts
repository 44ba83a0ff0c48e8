// What the identity provider says of a token.
//
// Invariants:
// - A JWT that fails verification is never offered to userinfo, which knows nothing of audiences.
// - Only a verdict on the token is UNAUTHENTICATED. Not knowing is UNAVAILABLE.
import { LanternError } from "@lantern/core/internal/api";
import { createLocalJWKSet, decodeJwt, errors, type JSONWebKeySet, jwtVerify } from "jose";
import type { Logger } from "../../ops/logger.js";
import type { Settings } from "../../settings/table.js";
import { askProvider, type JsonObject } from "./ask-provider.js";
import { discoverer, type ProviderMetadata } from "./discovery.js";
import { Fetched } from "./fetched.js";
import { badToken, outage, tokenExpired } from "./provider-errors.js";

/** How long a withdrawn key still works, and so how long an outage goes unnoticed by JWTs. */
const MAX_AGE_MS = 600_000;
/** For a token that is used the moment it is issued. Expiry gets no such grace. */
const CLOCK_SKEW_SECONDS = 60;
const MAX_USERINFO_REQUESTS = 256;
const COMPACT_JWT = /^ey[^.]*\.[^.]*\.[^.]*$/;

type Keys = ReturnType<typeof createLocalJWKSet>;

export interface Verdict {
  claims: JsonObject;
  /** `Infinity` if the token does not say. */
  expiresAtMs: number;
}

export class Provider {
  readonly metadata: Fetched<ProviderMetadata>;
  /** With none, there is nothing to hold a JWT to, and every token is taken to userinfo. */
  readonly audiences: string[];
  readonly #keys: Fetched<Keys>;
  readonly #takesOnlyJwts: boolean;
  #userinfoRequests = 0;

  constructor(address: string, settings: Settings, log: Logger) {
    const { openIdAudiences, openIdClientId, openIdJwtOnly, insecure } = settings;
    const clientIds = openIdClientId === undefined ? [] : [openIdClientId];
    this.audiences = openIdAudiences.length > 0 ? openIdAudiences : clientIds;
    this.#takesOnlyJwts = openIdJwtOnly;
    const fetched = <Value>(fetch: () => Promise<Value>): Fetched<Value> => {
      const warn = (error: Error): never => {
        log.warn({ provider: address }, error.message);
        throw error;
      };
      return new Fetched(() => fetch().catch(warn), MAX_AGE_MS);
    };
    this.metadata = fetched(discoverer(address, insecure));
    this.#keys = fetched(() => this.#fetchKeys());
  }

  async examine(token: string): Promise<Verdict> {
    const isJwt = COMPACT_JWT.test(token);
    if (isJwt && this.audiences.length > 0) return this.#examineJwt(token);
    if (this.#takesOnlyJwts) throw badToken("this server takes only JWTs");
    const expiresAtMs = isJwt ? statedExpiryMs(token) : Infinity;
    if (Date.now() >= expiresAtMs) throw tokenExpired();
    return { claims: await this.#userinfo(token), expiresAtMs };
  }

  async #examineJwt(token: string): Promise<Verdict> {
    const claims = await this.#verify(token).catch((error: unknown) => {
      throw explained(error);
    });
    const expiresAtMs = 1000 * Number(claims.exp);
    if (Date.now() >= expiresAtMs) throw tokenExpired();
    if (claims.email !== undefined) return { claims, expiresAtMs };
    // Many providers leave the email out of access tokens.
    const profile = await this.#userinfo(token).catch((error: LanternError) => {
      if (error.code !== "UNAUTHENTICATED") throw error;
      throw badToken("it has no email claim, and the identity provider gives none for it");
    });
    if (profile.sub !== claims.sub) throw badToken("userinfo describes another subject");
    return { claims: { ...claims, ...profile }, expiresAtMs };
  }

  async #verify(token: string): Promise<JsonObject> {
    const options = {
      issuer: (await this.metadata.get()).issuer,
      audience: this.audiences,
      requiredClaims: ["exp"],
      clockTolerance: CLOCK_SKEW_SECONDS,
    };
    // A key set holds only public keys, so `none` and the HMAC algorithms match nothing.
    const verifyBy = async (keys: Keys): Promise<JsonObject> => {
      try {
        return (await jwtVerify(token, keys, options)).payload;
      } catch (error) {
        if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
        for await (const key of error) {
          const verified = await jwtVerify(token, key, options).catch(unlessWrongKey);
          if (verified !== undefined) return verified.payload;
        }
        throw new errors.JWSSignatureVerificationFailed();
      }
    };
    const known = await this.#keys.get();
    return (await verifyBy(known).catch(unlessWrongKey)) ?? verifyBy(await this.#keys.refresh());
  }

  async #fetchKeys(): Promise<Keys> {
    const published = await askProvider("its keys", (await this.metadata.get()).keys);
    try {
      return createLocalJWKSet(published as unknown as JSONWebKeySet);
    } catch {
      throw outage("its keys: the answer is not a key set");
    }
  }

  async #userinfo(token: string): Promise<JsonObject> {
    const { userinfo } = await this.metadata.get();
    if (userinfo === undefined) throw badToken("the identity provider has no userinfo endpoint");
    if (this.#userinfoRequests >= MAX_USERINFO_REQUESTS) {
      throw outage(`${MAX_USERINFO_REQUESTS} tokens are already waiting for it`);
    }
    this.#userinfoRequests++;
    return askProvider("userinfo", userinfo, token).finally(() => this.#userinfoRequests--);
  }
}

/** A provider may rotate to a new key id, or put a new key behind an old one. */
function unlessWrongKey(error: unknown): undefined {
  if (error instanceof errors.JWKSNoMatchingKey) return undefined;
  if (error instanceof errors.JWSSignatureVerificationFailed) return undefined;
  throw error;
}

/** Unverified, so it may only shorten what userinfo grants. */
function statedExpiryMs(token: string): number {
  try {
    const { exp } = decodeJwt(token);
    return typeof exp === "number" ? 1000 * exp : Infinity;
  } catch {
    return Infinity;
  }
}

const CLAIM_FAULTS: Record<string, string | undefined> = {
  aud: "it is meant for another audience",
  iss: "it comes from another issuer",
  nbf: "its time has not come yet",
  exp: "it has no expiry",
};

function explained(error: unknown): LanternError {
  if (error instanceof LanternError) return error;
  if (error instanceof errors.JWTExpired) return tokenExpired();
  if (error instanceof errors.JWTClaimValidationFailed) {
    return badToken(CLAIM_FAULTS[error.claim] ?? `its ${error.claim} claim is malformed`);
  }
  const isMalformed = error instanceof errors.JWSInvalid || error instanceof errors.JWTInvalid;
  return badToken(isMalformed ? "it is malformed" : "no key of the identity provider signed it");
}
