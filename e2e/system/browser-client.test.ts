// The client, bundled as an application would bundle it, on a page from another origin.
import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { createServer } from "@lantern/server";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "./browser.js";

const TOKEN = "t".repeat(32);
const APPLICATION = `
  export * from "@lantern/client";
  export { Lantern } from "@lantern/core";
  export { v04 } from "@lantern/core/proto";
  export { createClient } from "@connectrpc/connect";
  export { createGrpcWebTransport } from "@connectrpc/connect-web";`;

let browser, site, server, sitePort, target;

beforeAll(async () => {
  browser = await launchChromium();
  const stdin = { contents: APPLICATION, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, globalName: "app" });
  site = createHttpServer(({ url }, response) => {
    const isScript = url === "/app.js";
    response.setHeader("content-type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
    response.end(isScript ? outputFiles[0].text : '<!doctype html><script src="/app.js"></script>');
  });
  await once(site.listen(0, "127.0.0.1"), "listening");
  sitePort = site.address().port;
  server = await createServer({
    port: 0,
    allowOrigins: [`http://127.0.0.1:${sitePort}`],
    writeTokens: [TOKEN],
  });
  target = { address: `http://127.0.0.1:${server.port}`, token: TOKEN };
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  site?.close();
});

async function inPage(script, host = "127.0.0.1") {
  const page = await browser.newPage();
  await page.goto(`http://${host}:${sitePort}/`);
  return page.evaluate(script, target);
}

test("writes and reads in one request, with plain values", async () => {
  const seen = await inPage(async ({ address, token }) => {
    const { app, fetch } = globalThis;
    let requests = 0;
    globalThis.fetch = (...args) => (requests++, fetch(...args));
    const db = app.connect(address, { token });
    const values = ["é😀", 2n ** 63n - 1n, new Date(5), { a: [1] }, Uint8Array.of(1, 2)];
    const keys = values.map((_, i) => `v${i}`);
    const [, , around, vertices, error] = await Promise.all([
      db.putVertices(
        values.map((value, i) => ({ key: keys[i], value })),
        { ttl: "1h" },
      ),
      db.addEdge("v0", "__proto__", { weight: 2.5 }),
      db.illuminate("v0", { tree: "spt_relevance" }),
      db.getVertices(keys),
      db.putVertex("", 1).catch((failure) => failure instanceof app.LanternError && failure.code),
    ]);
    await db.close();
    return { requests, edges: around.edges, values: vertices.map(({ value }) => value), error };
  });
  expect(seen).toEqual({
    requests: 1,
    edges: [{ tail: "v0", head: "__proto__", label: "", weight: 2.5 }],
    values: ["é😀", 2n ** 63n - 1n, new Date(5), { a: [1] }, Uint8Array.of(1, 2)],
    error: "INVALID_ARGUMENT",
  });
});

test("sees why a call failed, and can abort one", async () => {
  const codes = await inPage(({ address, token }) => {
    const { connect } = globalThis.app;
    const controller = new AbortController();
    const calls = [
      connect(address).stats(),
      connect(address, { token }).stats({ signal: controller.signal }),
    ];
    controller.abort();
    return Promise.all(calls.map((call) => call.catch(({ code }) => code)));
  });
  expect(codes).toEqual(["UNAUTHENTICATED", "CANCELLED"]);
});

test("works over Connect's gRPC-Web transport, where a page can see NOT_FOUND", async () => {
  const seen = await inPage(async ({ address, token }) => {
    const { app } = globalThis;
    const transport = app.createGrpcWebTransport({ baseUrl: address });
    const weight = await app.connect(transport, { token }).addEdge("web", "b", { weight: 3 });
    const old = app.createClient(app.v04.LanternService, transport);
    const headers = { authorization: `Bearer ${token}` };
    return [weight, await old.getVertex({ key: "missing" }, { headers }).catch(({ code }) => code)];
  });
  expect(seen).toEqual([3, 5]);
});

test("a page from an origin that was not named cannot write", async () => {
  const write = ({ address, token }) =>
    globalThis.app
      .connect(address, { token })
      .addEdge("foreign", "b")
      .catch(({ code }) => code);
  expect(await inPage(write, "localhost")).toBe("UNAVAILABLE");
  expect(await inPage(write)).toBe(1);
});

test("watches a server, and a store in the page itself", async () => {
  const seen = await inPage(({ address, token }) => {
    const { connect, Lantern } = globalThis.app;
    const lifeOfAVertex = async (db) => {
      const watch = db.watch({ prefix: "watched" });
      // A put that a busy machine applies only after its deadline makes no change to see.
      await db.putVertex("watched", "last", { ttl: "2s" });
      const changes = [];
      for await (const { kind, vertex } of watch)
        if (changes.push(`${kind} ${vertex.value}`) === 2) break;
      return changes;
    };
    return Promise.all([connect(address, { token }), new Lantern()].map(lifeOfAVertex));
  });
  expect(seen).toEqual([0, 1].map(() => ["put last", "expire last"]));
});
