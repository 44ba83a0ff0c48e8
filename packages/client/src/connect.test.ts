import { describe, expect, test } from "vitest";
import { parseAddress } from "./address.js";
import * as browser from "./browser.js";
import * as node from "./index.js";
import { selfSigned } from "./test-support/self-signed.js";
import { failureOf, scriptedServer } from "./test-support/scripted-server.js";

const { connect } = node;

test.each([
  ["db", "http://db:6380", "db", 6380, ""],
  ["db:80", "http://db", "db", 80, ""],
  ["[::1]", "http://[::1]:6380", "::1", 6380, ""],
  ["[::1]:7000", "http://[::1]:7000", "::1", 7000, ""],
  ["https://db", "https://db", "db", 443, ""],
  ["http://db:7000/lantern/", "http://db:7000", "db", 7000, "/lantern"],
])("the address %s", (text, origin, host, port, pathPrefix) => {
  expect(parseAddress(text, false)).toMatchObject({ origin, host, port, pathPrefix });
});

test.each([
  ["", {}, "the address"],
  ["db:port", {}, "the address"],
  ["db:70000", {}, "the address"],
  ["redis://db", {}, "the address"],
  [6380, {}, "the address"],
  [null, {}, "the address"],
  ["http://me:secret@db", {}, "use the token option"],
  ["http://db", { tls: {} }, "http://"],
  ["db", { tls: { ca: "ca.pem" } }, "PEM"],
  ["db", { tls: { cert: "x" } }, "together"],
  ["db", { tls: { cert: "x", key: "secret" } }, "cannot be used"],
  ["db", { tls: {}, protocol: "connect" }, "only for gRPC"],
  ["db", { protocol: "rest" }, "protocol"],
  ["db", { token: "secret\r\nx: y" }, "token"],
  ["db", { token: "" }, "token"],
  ["db", { headers: { a: "secret\n" } }, "printable"],
  ["db", { headers: { ":path": "/" } }, "valid name"],
  ["db", { headers: { "Content-Type": "x" } }, "belongs to the protocol"],
  ["db", { headers: new Headers({ a: "b" }) }, "plain object"],
  ["db", { headers: null }, "plain object"],
  ["db", { retries: -1 }, "retries"],
  ["db", { timeout: "5" }, "timeout"],
])("connect(%o, %o) is refused", (address, options, problem) => {
  const expected = { code: "INVALID_ARGUMENT", message: expect.stringContaining(problem) };
  expect(() => connect(address, options)).toThrow(expect.objectContaining(expected));
  expect(() => connect(address, options)).not.toThrow("secret");
});

test("browsers get the same exports, without gRPC", () => {
  expect(Object.keys(browser).sort()).toEqual(Object.keys(node).sort());
  expect(() => browser.connect("db", { protocol: "grpc" })).toThrow("protocol");
});

test("requests carry the path prefix, the headers and a fresh token", async () => {
  const server = await scriptedServer();
  let asked = 0;
  const options = { headers: { "X-Tenant": "acme" }, token: async () => `t${++asked}\n` };
  const db = connect(`http://${server.address}/proxy`, options);
  await db.getVertex("a");
  await db.getVertex("a");
  await server.connect({ token: "fixed" }).getVertex("a");
  expect(server.batches.map((batch) => batch.headers)).toMatchObject([
    {
      ":path": "/proxy/lantern.v1.GraphService/Batch",
      "x-tenant": "acme",
      authorization: "Bearer t1",
    },
    { authorization: "Bearer t2" },
    { authorization: "Bearer fixed" },
  ]);
});

test("a token function that fails or hangs fails only its own calls", async () => {
  const server = await scriptedServer();
  const tokens = [
    () => Promise.reject(new Error("expired")),
    () => new Promise(() => {}),
    () => "t",
  ];
  const db = server.connect({ token: () => tokens.shift()() });
  expect(await failureOf(db.addEdge("a", "b"))).toMatchObject({
    name: "LanternError",
    code: "UNAUTHENTICATED",
  });
  expect(await failureOf(db.addEdge("a", "b", { timeoutMs: 5 }))).toMatchObject({
    name: "LanternError",
    code: "DEADLINE_EXCEEDED",
  });
  expect(await db.addEdge("c", "d")).toBe(1);
  expect(server.seen()).toEqual([["c"]]);
});

describe("TLS", () => {
  const own = selfSigned("lantern.test");
  const trust = { ca: own.cert, servername: "lantern.test" };

  test("checks the server's certificate and its name", async () => {
    const server = await scriptedServer(undefined, own);
    expect(await server.connect({ tls: trust }).addEdge("a", "b")).toBe(1);
    await expect(connect(`https://${server.address}`).getVertex("a")).rejects.toThrow(
      /self.signed/,
    );
    await expect(server.connect({ tls: { ca: own.cert } }).getVertex("a")).rejects.toThrow(
      "does not match",
    );
  });

  test("presents the client's certificate", async () => {
    const client = selfSigned("client");
    const server = await scriptedServer(undefined, { ...own, ca: client.cert, requestCert: true });
    expect(await server.connect({ tls: { ...trust, ...client } }).addEdge("a", "b")).toBe(1);
    expect(await failureOf(server.connect({ tls: trust }).addEdge("a", "b"))).toMatchObject({
      name: "LanternError",
      code: "UNAVAILABLE",
    });
  });
});
