// The authorization code flow with PKCE, as a public client. The server verifies the token that
// comes of it; this file only makes sure that the answer belongs to this tab's own request.
import { remembered } from "../data/remembered.js";
import { SERVER_URL } from "../data/server.js";
import { replaceAddress } from "../shell/address.js";
import { challenge, signIn } from "./session.js";

/** What the server's `/auth/config` tells of its provider. */
export interface Provider {
  issuer: string;
  clientId: string;
  scope: string;
  authorizationEndpoint: string;
  tokenEndpoint: string;
  /** With this the bearer token is an access token for it, and otherwise the ID token. */
  audience?: string;
}

interface Attempt {
  provider: Provider;
  state: string;
  verifier: string;
  /** The view to come back to. */
  fragment: string;
}

const attemptJson = remembered("sessionStorage", "sign-in");

export async function askProvider(signal: AbortSignal): Promise<Provider | null> {
  const response = await fetch(new URL("auth/config", SERVER_URL), { signal });
  if (!response.ok) throw new Error("the identity provider cannot be reached");
  return ((await response.json()) as { openId: Provider | null }).openId;
}

export async function leaveForProvider(provider: Provider): Promise<void> {
  if (!isSecureContext) throw new Error("signing in with a provider needs HTTPS, or localhost");
  const [state, verifier] = [randomText(), randomText()];
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(verifier));
  const url = new URL(provider.authorizationEndpoint);
  const params = {
    ...clientParams(provider),
    ...(provider.audience && { audience: provider.audience }),
    response_type: "code",
    scope: provider.scope,
    state,
    code_challenge: base64Url(new Uint8Array(digest)),
    code_challenge_method: "S256",
  };
  for (const [name, value] of Object.entries(params)) url.searchParams.set(name, value);
  const attempt: Attempt = { provider, state, verifier, fragment: location.hash };
  attemptJson.value = JSON.stringify(attempt);
  location.assign(url);
}

/** Does nothing unless the provider has just sent the browser back. Never rejects. */
export async function returnFromProvider(): Promise<void> {
  const answer = new URLSearchParams(location.search);
  if (!answer.has("state")) return;
  const attempt = JSON.parse(attemptJson.value ?? "null") as Attempt | null;
  attemptJson.value = undefined;
  replaceAddress(attempt?.fragment ?? "");
  try {
    if (attempt?.state !== answer.get("state")) throw new Error("it did not start in this tab");
    signIn(await redeem(attempt, answer));
  } catch (error) {
    challenge.value = { problem: `The sign-in failed: ${(error as Error).message}` };
  }
}

async function redeem({ provider, verifier }: Attempt, answer: URLSearchParams): Promise<string> {
  if ((answer.get("iss") ?? provider.issuer) !== provider.issuer) {
    throw new Error("another provider answered");
  }
  const code = answer.get("code");
  if (code === null) throw refusal(Object.fromEntries(answer));
  const grant = { grant_type: "authorization_code", code, code_verifier: verifier };
  const response = await fetch(provider.tokenEndpoint, {
    method: "POST",
    body: new URLSearchParams({ ...clientParams(provider), ...grant }),
    signal: AbortSignal.timeout(30_000),
  }).catch(() => {
    throw new Error(`the provider is down, or does not allow pages from ${location.origin}`);
  });
  const tokens = (await response.json().catch(() => ({}))) as Record<string, string | undefined>;
  const bearer = provider.audience ? tokens.access_token : tokens.id_token;
  if (!bearer) throw refusal(tokens);
  return bearer;
}

function clientParams({ clientId, audience = "" }: Provider): Record<string, string> {
  const resource = URL.canParse(audience) && { resource: audience };
  return { client_id: clientId, redirect_uri: SERVER_URL.href, ...resource };
}

const refusal = (answer: Record<string, string | undefined>): Error =>
  new Error(answer.error_description ?? answer.error ?? "the provider gave no token");

const randomText = (): string => base64Url(crypto.getRandomValues(new Uint8Array(32)));

const base64Url = (bytes: Uint8Array): string =>
  btoa(String.fromCharCode(...bytes))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
