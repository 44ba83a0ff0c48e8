// OAuth with the server's identity provider, as a public client.
import { LanternError } from "@lantern/core/internal/api";
import * as oauth from "openid-client";
import { receiveRedirect } from "./receive-redirect.js";
import type { Login, Registration } from "./saved-login.js";

export const PROVIDER_TIMEOUT_SECONDS = 10;
/** A token is renewed this long before it expires, or at half its life if that is later. */
const RENEWAL_MARGIN_MS = 60_000;

type Tokens = oauth.TokenEndpointResponse & oauth.TokenEndpointResponseHelpers;

export interface Prompt {
  scope: string;
  signal: AbortSignal;
  /** Sends the user to the provider. In the device flow there is a code to confirm. */
  show(url: string, userCode?: string): void;
}

export class IdentityProvider {
  readonly #config: oauth.Configuration;
  readonly #registration: Registration;

  private constructor(config: oauth.Configuration, registration: Registration) {
    this.#config = config;
    this.#registration = registration;
  }

  /** The endpoints come from the issuer itself, so no server can have a code sent elsewhere. */
  static async discover(given: Registration): Promise<IdentityProvider> {
    const { issuer, clientId, clientSecret, audience } = given;
    const execute = issuer.startsWith("http:") ? [oauth.allowInsecureRequests] : [];
    const options = { execute, timeout: PROVIDER_TIMEOUT_SECONDS };
    const config = await explaining(
      oauth.discovery(new URL(issuer), clientId, clientSecret, undefined, options),
    );
    return new IdentityProvider(config, { issuer, clientId, clientSecret, audience });
  }

  /** The authorization code flow, with PKCE and a redirect to this machine. */
  async signInHere(prompt: Prompt, port: number): Promise<Login> {
    const checks = {
      pkceCodeVerifier: oauth.randomPKCECodeVerifier(),
      expectedState: oauth.randomState(),
      expectedNonce: oauth.randomNonce(),
    };
    const asked = this.#asking(prompt.scope);
    const parameters = {
      ...asked,
      // OpenID Connect grants offline access only with consent.
      ...(asked.scope.includes("offline_access") && { prompt: "consent" }),
      state: checks.expectedState,
      nonce: checks.expectedNonce,
      code_challenge: await oauth.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: "S256",
    };
    const redirect = await receiveRedirect(port, checks.expectedState, prompt.signal, (uri) => {
      const url = oauth.buildAuthorizationUrl(this.#config, { ...parameters, redirect_uri: uri });
      prompt.show(url.href);
    });
    const granting = oauth.authorizationCodeGrant(this.#config, redirect, checks, this.#resource);
    return this.#loginOf(await explaining(granting));
  }

  /** The device flow, for a machine without a browser. */
  async signInElsewhere(prompt: Prompt): Promise<Login> {
    const config = this.#config;
    if (config.serverMetadata().device_authorization_endpoint === undefined) {
      throw new LanternError("UNIMPLEMENTED", "the identity provider has no device flow");
    }
    const codes = await explaining(
      oauth.initiateDeviceAuthorization(config, this.#asking(prompt.scope)),
    );
    prompt.show(codes.verification_uri_complete ?? codes.verification_uri, codes.user_code);
    const signal = AbortSignal.any([prompt.signal, AbortSignal.timeout(1000 * codes.expires_in)]);
    const polling = oauth.pollDeviceAuthorizationGrant(config, codes, this.#resource, { signal });
    return this.#loginOf(await explaining(polling));
  }

  async refresh(refreshToken: string): Promise<Login> {
    const granting = oauth.refreshTokenGrant(this.#config, refreshToken, this.#resource);
    const login = this.#loginOf(await explaining(granting));
    return { ...login, refreshToken: login.refreshToken ?? refreshToken };
  }

  async revoke(refreshToken: string): Promise<void> {
    await explaining(oauth.tokenRevocation(this.#config, refreshToken));
  }

  /** The standard's word for the audience, which it allows only for a URL. */
  get #resource(): Record<string, string> {
    const { audience } = this.#registration;
    return audience !== undefined && URL.canParse(audience) ? { resource: audience } : {};
  }

  #asking(scope: string): { scope: string } {
    const { audience } = this.#registration;
    const scopes = new Set(scope.split(" "));
    const offered = this.#config.serverMetadata().scopes_supported;
    if (offered?.includes("offline_access")) scopes.add("offline_access");
    return { scope: [...scopes].join(" "), ...(audience && { audience }), ...this.#resource };
  }

  #loginOf(tokens: Tokens): Login {
    const usesIdToken = this.#registration.audience === undefined;
    const token = usesIdToken ? tokens.id_token : tokens.access_token;
    if (token === undefined) {
      throw new LanternError("UNAUTHENTICATED", "the identity provider gave no ID token");
    }
    const login = { ...this.#registration, token, refreshToken: tokens.refresh_token };
    // A span, and not a time, since this machine's clock may differ from the provider's.
    const claims = tokens.claims();
    const lifetimeSeconds = usesIdToken ? claims!.exp - claims!.iat : tokens.expires_in;
    if (lifetimeSeconds === undefined) return login;
    const expiresAtMs = Date.now() + 1000 * lifetimeSeconds;
    const marginMs = Math.min(RENEWAL_MARGIN_MS, 500 * lifetimeSeconds);
    return { ...login, expiresAtMs, renewAtMs: expiresAtMs - marginMs };
  }
}

async function explaining<Result>(asking: Promise<Result>): Promise<Result> {
  try {
    return await asking;
  } catch (error) {
    const isRefusal =
      error instanceof oauth.ResponseBodyError || error instanceof oauth.AuthorizationResponseError;
    if (isRefusal) {
      const reason = [error.error, error.error_description].filter(Boolean).join(": ");
      throw new LanternError("UNAUTHENTICATED", `the identity provider refused: ${reason}`);
    }
    const { message, cause } = error as Error;
    const reason = cause instanceof Error ? `${message}: ${cause.message}` : message;
    throw new LanternError("UNAVAILABLE", `the identity provider failed: ${reason}`);
  }
}
