import { once } from "node:events";
import { createServer, request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { edgesOf } from "../../behaviour/answers.js";
import { eventually, expectDrawn, openConsole, textOf } from "./open-console.js";

const PREFIX = "/tools/lantern/";

/** Opens the console through a reverse proxy that serves nothing but `PREFIX`. */
async function openBehindProxy(edges) {
  const seen = { strays: [], watches: 0, openWatches: 0, refusesWatches: false };
  const proxy = createServer((incoming, outgoing) => {
    const { url, method, headers } = incoming;
    if (!url.startsWith(PREFIX)) {
      seen.strays.push(url);
      return outgoing.writeHead(404).end();
    }
    if (url.endsWith("/Watch")) {
      seen.watches++;
      if (seen.refusesWatches) return outgoing.writeHead(404).end();
      seen.openWatches++;
      outgoing.on("close", () => seen.openWatches--);
    }
    const target = `${opened.server.url}/${url.slice(PREFIX.length)}`;
    const onward = request(target, { method, headers, agent: false }, (answer) => {
      outgoing.writeHead(answer.statusCode, answer.headers).flushHeaders();
      answer.pipe(outgoing);
    });
    incoming.pipe(onward).on("error", () => outgoing.destroy());
    outgoing.on("close", () => onward.destroy());
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close().closeAllConnections());
  const origin = `http://127.0.0.1:${proxy.address().port}`;
  const opened = await openConsole(edges, {}, [origin]);
  return { ...opened, seen, visit: (hash) => opened.page.goto(`${origin}${PREFIX}#/${hash}`) };
}

test("it works under a proxy's path, and asks for nothing outside it", async () => {
  const { db, page, seen, visit } = await openBehindProxy(edgesOf("a>b"));
  await visit("explore?key=a");
  await eventually(() => seen.openWatches).toBe(1);
  await db.addEdge("a", "c");
  await expectDrawn(page, { edges: ["a>b", "a>c"] });

  await db.docs("product").put("lamp", { price: 120 });
  await page.getByRole("link", { name: "Documents" }).click();
  await eventually(textOf(page, "main")).toContain("lamp");
  await page.getByRole("link", { name: "GraphQL" }).click();
  await eventually(textOf(page, "main")).toContain("searchDocs");
  await page.getByRole("link", { name: "Stats" }).click();
  await eventually(textOf(page, "region", "Cluster")).toContain("runs alone");
  expect(page.url()).toContain(`${PREFIX}#/stats`);
  expect(seen.strays).toEqual([]);
});

test("it polls when it cannot watch", async () => {
  const { db, page, seen, visit } = await openBehindProxy(edgesOf("a>b"));
  seen.refusesWatches = true;
  await visit("explore?key=a");
  await eventually(() => seen.watches).toBeGreaterThan(0);
  for (const [head, ...edges] of [
    ["c", "a>b", "a>c"],
    ["d", "a>b", "a>c", "a>d"],
  ]) {
    await db.addEdge("a", head);
    await expectDrawn(page, { edges });
  }
  await page.getByRole("button", { name: "Live" }).waitFor();
});

test("a flood of changes makes it poll, and it watches again later", async () => {
  const { db, page, seen, visit } = await openBehindProxy(edgesOf("a>b"));
  await page.clock.install();
  await visit("explore?key=a");
  await expectDrawn(page, { edges: ["a>b"] });
  await eventually(() => seen.openWatches).toBe(1);

  // With no new watch to be had, only a poll can bring the edge that follows the flood.
  seen.refusesWatches = true;
  await db.addEdges(Array.from({ length: 5000 }, (_, i) => ({ tail: "x", head: `y${i}` })));
  await eventually(() => seen.openWatches).toBe(0);
  await db.addEdge("a", "c");
  await expectDrawn(page, { edges: ["a>b", "a>c"] });

  seen.refusesWatches = false;
  await page.clock.runFor(11_000);
  await eventually(() => seen.openWatches).toBe(1);
});
