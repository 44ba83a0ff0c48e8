import fc from "fast-check";
import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parseCommandLine } from "../../settings/command-line.js";
import { resolveSettings } from "../../settings/resolve-settings.js";
import { http } from "../../test-support/raw-http.js";
import { testServer } from "../../test-support/test-server.js";
import { createAuthenticator } from "../authenticator.js";
import { guardFor } from "../exposure.js";
import { discoverer } from "./discovery.js";
import { Fetched } from "./fetched.js";
import { OpenId } from "./open-id.js";
import { TokenCache } from "./token-cache.js";

const settingsOf = (line, env = {}) =>
  resolveSettings(parseCommandLine(line.split(" ").filter(Boolean), env).options);
const OPEN_ID = "--open-id http://127.0.0.1 --root-users a@b";

describe("settings", () => {
  test.each([
    ["--listen-port 7820 --debug", {}, { port: 7820, logLevel: "debug" }],
    ["--listen-port 1", { LANTERN_PORT: "2" }, { port: 1 }],
    ["--listen-port 1 --port 2", {}, { port: 2 }],
    [
      "",
      { GRAPHIK_LISTEN_PORT: "1", LANTERN_PORT: "2", GRAPHIK_DEBUG: "false" },
      { port: 2, logLevel: "info" },
    ],
    [
      "",
      {
        GRAPHIK_OPEN_ID: "https://id.example/.well-known/openid-configuration",
        GRAPHIK_ROOT_USERS: "a@b, c@d",
        GRAPHIK_REQUIRE_REQUEST_AUTHORIZERS: "true",
      },
      {
        rootUsers: ["a@b", "c@d"],
        requireRequestAuthorizers: true,
        requireResponseAuthorizers: false,
      },
    ],
  ])("%j with %j is read as Graphik's", (line, env, expected) => {
    expect(settingsOf(line, env)).toMatchObject(expected);
  });

  test.each([
    ["--open-id https://id.example", {}, "--open-id needs --root-users"],
    ["--require-request-authorizers", {}, "needs --open-id"],
    ["--open-id id.example", {}, "must be the URL of an issuer"],
    [`${OPEN_ID} --root-users ada`, {}, "a list of emails"],
    [`${OPEN_ID} --open-id-jwt-only`, {}, "needs --open-id-client-id"],
    ["", { GRAPHIK_LISTEN_PORT: "x" }, "GRAPHIK_LISTEN_PORT must be"],
    ["", { GRAPHIK_JOIN_RAFT: "other:7820" }, "no Raft"],
  ])("%j with %j is refused", (line, env, problem) => {
    expect(() => settingsOf(line, env)).toThrow(problem);
  });

  test("a provider beyond this machine needs https, or --insecure", () => {
    expect(() => discoverer("http://id.example", false)).toThrow("https");
    expect(() => discoverer("http://id.example", true)).not.toThrow();
  });

  test("a provider is authentication, beside which a certificate has only the role it is given", () => {
    const authenticatorOf = (flags) => {
      const settings = settingsOf(`${OPEN_ID} --open-id-client-id c ${flags}`);
      return createAuthenticator(settings, console, new OpenId(settings.openId, settings, console));
    };
    expect(() => guardFor("0.0.0.0", authenticatorOf("").isOpen, settingsOf(""))).not.toThrow();
    const mutual = "--tls-cert c --tls-key k --tls-client-ca a";
    const roleOf = (flags) => authenticatorOf(flags).identify({}, { certificateName: "app" }).role;
    expect([roleOf(mutual), roleOf(`${mutual} --tls-client-role read`)]).toEqual([
      undefined,
      "read",
    ]);
  });

  test("the CORS flags are enforced", async () => {
    const origin = "https://app.example";
    const options = {
      allowOrigins: [origin],
      allowMethods: ["GET"],
      allowHeaders: ["Authorization"],
    };
    const { port } = await testServer(options);
    const send = (verb, headers) => http(port, verb, "/v1/edges/a/b", { headers });
    const asking = { origin, "access-control-request-headers": "authorization,x-other" };
    expect((await send("OPTIONS", asking)).headers).toMatchObject({
      "access-control-allow-methods": "GET",
      "access-control-allow-headers": "authorization",
    });
    const answers = [send("GET", { origin }), send("DELETE", { origin }), send("DELETE", {})];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([200, 403, 200]);
  });
});

test.each([
  [200, "<html>", "not a JSON object"],
  [200, "[]", "not a JSON object"],
  [200, "{}", "lacks an issuer"],
  [200, '{"issuer":"x","jwks_uri":"file:///keys"}', "jwks_uri is not an https URL"],
  [200, "too long", "over 1 MiB"],
  [302, "{}", "HTTP status 302"],
  [401, "{}", "HTTP status 401"],
])("discovery that answers %i with %s is an outage", async (status, body, reason) => {
  const sent = body === "too long" ? " ".repeat(2 ** 21) : body;
  const server = createServer((_, response) =>
    response.writeHead(status, { location: "/" }).end(sent),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const discovering = discoverer(`http://127.0.0.1:${server.address().port}`, false)();
  await expect(discovering).rejects.toMatchObject({
    code: "UNAVAILABLE",
    message: expect.stringContaining(reason),
  });
});

test("however many want the keys anew, the provider is asked once a second", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let fetches = 0;
  const keys = new Fetched(async () => ++fetches, 60_000);
  for (let elapsedMs = 0; elapsedMs < 4500; elapsedMs += 10) {
    void keys.refresh();
    await vi.advanceTimersByTimeAsync(10);
  }
  expect([fetches, await keys.get()]).toEqual([5, 5]);
});

test("the token cache keeps the newest, within its size, and nothing past its time", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const step = fc.tuple(fc.constantFrom(..."abcdefgh"), fc.nat(5), fc.nat(29));
  const property = fc.property(fc.array(step), (steps) => {
    const cache = new TokenCache(60);
    const latest = new Map();
    for (const [token, lifeMs, valueBytes] of steps) {
      const value = { untilMs: Date.now() + lifeMs, sizeBytes: 1 + valueBytes };
      cache.set(token, value, value.untilMs, valueBytes);
      latest.set(token, value);
      expect(cache.get(token)).toBe(lifeMs > 0 ? value : undefined);
      vi.advanceTimersByTime(1);
      const held = [...latest].filter(([name]) => cache.get(name) !== undefined);
      for (const [name, one] of held) {
        expect([cache.get(name), one.untilMs > Date.now()]).toEqual([one, true]);
      }
      expect(held.reduce((sum, [, one]) => sum + one.sizeBytes, 0)).toBeLessThanOrEqual(60);
    }
  });
  fc.assert(property);
});
