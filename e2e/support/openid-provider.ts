// A real OpenID provider on loopback. Anyone may sign in as any email, with no password.
import { createHash, generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { SignJWT } from "jose";
import Provider from "oidc-provider";
import MemoryAdapter from "oidc-provider/lib/adapters/memory_adapter.js";
import { browse } from "./user-agent.js";

export const ROOT_EMAIL = "root@example.com";
export const CLIENT_ID = "lantern";
/** Another application of the same provider. */
export const OTHER_CLIENT_ID = "other-app";

const CALLBACK = "http://127.0.0.1/callback";
const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
const LOGIN_PAGE = `<!doctype html><title>Sign in</title>
<form method="post" action=""><input name="email" aria-label="Email"><button>Sign in</button></form>`;

/** Making a key takes longer than most tests do. */
let firstKey: ReturnType<typeof newKey> | undefined;

export interface LogInOptions {
  clientId?: string;
  /** Makes the access token a JWT for this URL. Without it, the access token is opaque. */
  audience?: string;
}

export type TestProvider = Awaited<ReturnType<typeof startProvider>>;

/** A loopback redirect URI matches on any port. */
export async function startProvider({ redirectUris = [] as string[] } = {}) {
  const state = {
    /** Of the tokens issued from now on. */
    lifetimeSeconds: 3600,
    /** Every request is answered with 503. */
    isDown: false,
    /** Further claims, by email. `email_verified` is true unless it is here. */
    claims: {} as Record<string, Record<string, unknown>>,
    /** What userinfo says of any token, as at providers whose JWTs it accepts. */
    userinfo: undefined as object | undefined,
    /** The path of each request so far. */
    requests: [] as string[],
  };
  const server = createServer((request, response) => {
    state.requests.push(request.url!.split("?")[0]);
    if (state.isDown) response.writeHead(503).end();
    else if (state.userinfo && request.url === "/me") response.end(JSON.stringify(state.userinfo));
    else if (!request.url!.startsWith("/interaction/")) provider.callback()(request, response);
    else interact(provider, request, response).catch(() => response.writeHead(400).end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  let keys = [(firstKey ??= newKey())];
  const build = () => {
    const built = new Provider(issuer, configuration(state, keys, redirectUris));
    built.use(async (context, next) => {
      await next();
      // Unless told otherwise, a device waits five seconds between polls.
      if (context.body?.device_code) context.body.interval = 1;
    });
    return built;
  };
  let provider = build();

  async function logIn(email: string, { clientId = CLIENT_ID, audience }: LogInOptions = {}) {
    const verifier = `${randomUUID()}${randomUUID()}`;
    const shared = { client_id: clientId, redirect_uri: CALLBACK };
    if (audience) Object.assign(shared, { resource: audience });
    const query = new URLSearchParams({
      ...shared,
      response_type: "code",
      scope: "openid email profile",
      code_challenge: createHash("sha256").update(verifier).digest("base64url"),
      code_challenge_method: "S256",
    });
    const { url } = await browse(`${issuer}/auth?${query}`, { email }, ({ href }) =>
      href.startsWith(CALLBACK),
    );
    const grant = { grant_type: "authorization_code", code: url.searchParams.get("code")! };
    const body = new URLSearchParams({ ...shared, ...grant, code_verifier: verifier });
    const answer = await (await fetch(`${issuer}/token`, { method: "POST", body })).json();
    if (answer.error) throw new Error(`cannot log in: ${url.search} ${JSON.stringify(answer)}`);
    return { idToken: answer.id_token as string, accessToken: answer.access_token as string };
  }

  return Object.assign(state, {
    issuer,
    serverOptions: { openId: issuer, openIdClientId: CLIENT_ID, rootUsers: [ROOT_EMAIL] },
    serverFlags: [
      "--open-id",
      issuer,
      "--open-id-client-id",
      CLIENT_ID,
      "--root-users",
      ROOT_EMAIL,
    ],
    /** Goes through the authorization code flow, with PKCE. */
    logIn,
    /** A JWT that the server accepts. */
    tokenOf: async (email: string) => (await logIn(email)).idToken,
    /** For tokens that no flow would issue, such as one that has already expired. */
    sign(email: string, claims: Record<string, unknown> = {}): Promise<string> {
      const exp = Math.floor(Date.now() / 1000) + 3600;
      const usual = { iss: issuer, aud: CLIENT_ID, sub: email, exp, email, email_verified: true };
      const header = { alg: "RS256", kid: keys[0].kid };
      return new SignJWT({ ...usual, ...claims }).setProtectedHeader(header).sign(keys[0].key);
    },
    async revoke(token: string): Promise<void> {
      const body = new URLSearchParams({ client_id: CLIENT_ID, token });
      await fetch(`${issuer}/token/revocation`, { method: "POST", body });
    },
    /** Signs with a new key from now on. */
    rotateKey({ keepsOld = true } = {}): void {
      keys = [newKey(), ...(keepsOld ? keys : [])];
      provider = build();
    },
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  });
}

function newKey() {
  return { key: generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey, kid: randomUUID() };
}

function configuration(state, keys: ReturnType<typeof newKey>[], redirectUris: string[]) {
  const lifetime = () => state.lifetimeSeconds;
  const show = (context, html: string) => (context.body = `<!doctype html>${html}`);
  return {
    jwks: { keys: keys.map(({ key, kid }) => ({ ...key.export({ format: "jwk" }), kid })) },
    // The default, but named, so that it does not warn of being for development.
    adapter: (model: string) => new MemoryAdapter(model),
    cookies: { keys: ["only for tests"] },
    clients: [CLIENT_ID, OTHER_CLIENT_ID].map((id) => ({
      client_id: id,
      application_type: "native",
      token_endpoint_auth_method: "none",
      redirect_uris: [CALLBACK, ...redirectUris],
      grant_types: ["authorization_code", "refresh_token", DEVICE_GRANT],
    })),
    clientBasedCORS: () => true,
    claims: { email: ["email", "email_verified"], profile: ["name", "groups"] },
    conformIdTokenClaims: false,
    findAccount: (_, email: string) => ({
      accountId: email,
      claims: () => ({ sub: email, email, email_verified: true, ...state.claims[email] }),
    }),
    extraTokenClaims: (_, token) =>
      token.aud && {
        email: token.accountId,
        email_verified: true,
        ...state.claims[token.accountId],
      },
    renderError: (context, { error }) => show(context, `<p>${error}`),
    ttl: {
      ...{ AccessToken: lifetime, IdToken: lifetime },
      ...{
        DeviceCode: 600,
        Grant: 86_400,
        Interaction: 600,
        RefreshToken: 86_400,
        Session: 86_400,
      },
    },
    features: {
      devInteractions: { enabled: false },
      revocation: { enabled: true },
      deviceFlow: {
        enabled: true,
        userCodeInputSource: show,
        userCodeConfirmSource: show,
        successSource: (context) => show(context, "<p>Signed in"),
      },
      resourceIndicators: {
        getResourceServerInfo: (_, audience) => ({ audience, scope: "", accessTokenFormat: "jwt" }),
      },
    },
  };
}

/** One page does both the login and the consent. An empty email declines. */
async function interact(provider, request: IncomingMessage, response: ServerResponse) {
  const { params } = await provider.interactionDetails(request, response);
  if (request.method === "GET") {
    return void response.writeHead(200, { "content-type": "text/html" }).end(LOGIN_PAGE);
  }
  const accountId = new URLSearchParams(await text(request)).get("email");
  if (!accountId)
    return provider.interactionFinished(request, response, { error: "access_denied" });
  const grant = new provider.Grant({ accountId, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  await provider.interactionFinished(request, response, result);
}
