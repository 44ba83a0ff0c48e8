import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SILENT } from "../ops/logger.js";
import { resolveSettings } from "../settings/resolve-settings.js";
import { framed, GRAPH, http } from "../test-support/raw-http.js";
import { failureOf, testServer } from "../test-support/test-server.js";
import { withCors } from "../transport/cors.js";
import { createAuthenticator } from "./authenticator.js";
import { guardFor } from "./exposure.js";
import { parseTokenFile, Tokens } from "./tokens.js";

describe("beyond loopback", () => {
  const guard = (address, isOpen, options = {}) =>
    guardFor(address, isOpen, resolveSettings(options));

  test.each(["0.0.0.0", "::", "192.0.2.1"])("%s needs authentication or --insecure", (address) => {
    expect(() => guard(address, true)).toThrow(/--write-tokens.*--insecure/);
    expect(() => guard(address, true, { insecure: true })).not.toThrow();
    expect(() => guard(address, false)).not.toThrow();
  });

  test.each(["127.0.0.1", "127.8.0.1", "::1", "::ffff:127.0.0.1"])(
    "%s is not beyond",
    (address) => {
      expect(() => guard(address, true)).not.toThrow();
    },
  );

  test("an open server takes administration only from its own machine", () => {
    const { identify } = createAuthenticator(resolveSettings({}), SILENT);
    expect([true, false].map((isLoopback) => identify({}, { isLoopback }).role)).toEqual([
      "admin",
      "write",
    ]);
  });
});

describe("web pages", () => {
  const APP = "https://app.example";

  test("an allowed origin passes the preflight, and can read a gRPC-Web status", async () => {
    const { port } = await testServer({ allowOrigins: [APP] });
    const path = "/graph.v1.LanternService/GetVertex";
    const asking = { origin: APP, "access-control-request-headers": "authorization,x-grpc-web" };
    expect((await http(port, "OPTIONS", path, { headers: asking })).headers).toMatchObject({
      "access-control-allow-origin": APP,
      "access-control-allow-headers": "authorization,x-grpc-web",
    });
    const headers = { origin: APP, "content-type": "application/grpc-web+proto" };
    const answer = await http(port, "POST", path, {
      headers,
      body: framed(Buffer.from([10, 1, 97])),
    });
    expect(answer.text).toContain("grpc-status: 5");
    expect(answer.headers["access-control-expose-headers"]).toContain("grpc-status, grpc-message");
    const other = await http(port, "OPTIONS", path, {
      headers: { origin: `${APP}.other.example` },
    });
    expect([other.status, other.headers["access-control-allow-origin"]]).toEqual([403, undefined]);
  });

  test("an answer that varies with the origin still varies with what else it did", () => {
    expect(withCors({ vary: "accept-encoding" }, APP).vary).toBe("accept-encoding, origin");
    expect(withCors({}, APP).vary).toBe("origin");
  });

  test("an allowed origin can read why it was refused", async () => {
    const { port } = await testServer({ allowOrigins: [APP], readTokens: ["r"] });
    const answer = await http(port, "POST", `${GRAPH}/GetStats`, {
      headers: { origin: APP },
      body: {},
    });
    expect([answer.status, answer.headers["access-control-allow-origin"]]).toEqual([401, APP]);
  });

  test.each([
    [{ host: "localhost:1", origin: "http://localhost:1" }, 200],
    [{ host: "localhost:1", origin: "http://localhost:2" }, 403],
    [{ host: "[::1]:6380" }, 200],
    [{ host: "app.localhost" }, 200],
    [{ host: "Graph.Internal.:80" }, 200],
    [{ host: "localhost.other.example" }, 403],
    [{ host: "127.0.0.1.other.example", origin: "http://127.0.0.1.other.example" }, 403],
    [{ "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" }, 200],
  ])("%o gets %i", async (headers, status) => {
    const { port } = await testServer({ allowHosts: ["graph.internal"] });
    expect((await http(port, "GET", "/v1/edges/a/b", { headers })).status).toBe(status);
  });
});

test("an authenticator may take its time", async () => {
  const identify = async ({ authorization }) => ({ name: "late", role: authorization });
  const { graph } = await testServer({}, { authenticator: { isOpen: false, identify } });
  const put = (authorization) => graph.putVertex({ key: "a" }, { headers: { authorization } });
  expect((await failureOf(put("read")))[0]).toBe(7);
  expect((await put("write")).written).toBe(true);
});

describe("token files", () => {
  test("hold a role, a token and a name on each line", () => {
    expect(parseTokenFile("# note\r\n\r\n read\tr1 the dashboard \rwrite w#1\n", "f")).toEqual([
      { role: "read", token: "r1", name: "the dashboard" },
      { role: "write", token: "w#1", name: "f, line 4" },
    ]);
  });

  test.each(["SECRET", "SECRET read", "read SECRET\u200b", "read #SECRET", "# SECRET"])(
    "%j is refused without being shown",
    (text) => {
      expect(() => parseTokenFile(text, "f")).toThrow(/^f(?!.*SECRET)/);
    },
  );

  test("one token cannot have two roles", () => {
    const grants = parseTokenFile("read t\nadmin t", "f");
    expect(() => new Tokens(grants)).toThrow("f, line 1 and f, line 2 are the same token");
  });

  test("any text gives usable grants or a clear error", () => {
    const piece = fc.oneof(
      fc.constantFrom("read ", "admin\t", "\n", "\r", "#", " "),
      fc.string({ unit: "binary", maxLength: 2 }),
      fc.string(),
    );
    const property = fc.property(fc.array(piece), (pieces) => {
      let grants, tokens;
      try {
        tokens = new Tokens((grants = parseTokenFile(pieces.join(""), "f")));
      } catch (error) {
        return void expect(error.code).toBe("INVALID_ARGUMENT");
      }
      for (const { token, role } of grants) expect(tokens.find(token).role).toBe(role);
      expect(tokens.find("")).toBeUndefined();
    });
    fc.assert(property, { numRuns: 1000 });
  });
});
