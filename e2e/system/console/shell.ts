import { createServer } from "@lantern/server";
import { expect, onTestFinished, test } from "vitest";
import { edgesOf } from "../../behaviour/answers.js";
import { startNats } from "../cluster/nats-servers.js";
import {
  clickVertex,
  drawn,
  eventually,
  expectDrawn,
  openConsole,
  textOf,
} from "./open-console.js";

const AWKWARD = [
  "<img src=x onerror=alert(1)>",
  '"]<script>alert(1)</script>',
  "javascript:alert(1)",
  "#a&key=b?%zz+ c",
  "data(id)",
  "__proto__",
];

test("keys, labels and values stay text, in every view and through the address", async () => {
  const [seed, ...others] = AWKWARD;
  const { db, page, visit } = await openConsole(
    others.flatMap((key) => [
      { tail: seed, head: key, label: key },
      { tail: key, head: seed },
    ]),
  );
  await db.putVertices(AWKWARD.map((key) => ({ key, value: { [seed]: key } })));
  await db.setHalfLife(seed, "1y");
  const expectOnlyText = async (text) => {
    await eventually(textOf(page, "main")).toContain(text);
    expect(await page.locator("main img, main script, a[href]:not([href^='#/'])").count()).toBe(0);
  };

  await visit("explore", { key: seed });
  await expectDrawn(page, { keys: AWKWARD.toSorted() });
  expect((await drawn(page)).captions).toContain("data(id)");
  await clickVertex(page, others[2]);
  await page.reload();
  await expectOnlyText(`"${seed}": "${others[2]}"`);
  await page.getByRole("link", { name: "Cycles" }).click();
  await expectOnlyText(`${others[2]} → ${seed} → ${others[2]}`);
  await visit("stats");
  await expectOnlyText(seed);
  await visit("recommend", { key: "<b>a\u202e\n" });
  await expectOnlyText("There is no vertex “<b>a\\u202e\\u000a”");
});

test("it keeps its picture while the server is away, and carries on after", async () => {
  const { server, db, page, visit } = await openConsole(edgesOf("a>b"));
  await visit("explore", { key: "a" });
  await expectDrawn(page, { edges: ["a>b"] });
  await server.close();
  await page.getByRole("button", { name: "Reconnecting" }).waitFor();
  expect((await drawn(page)).edges).toEqual(["a>b"]);

  const restarted = await createServer({ port: server.port });
  onTestFinished(() => restarted.close());
  await db.addEdge("a", "c");
  await expectDrawn(page, { edges: ["a>c"] });
  await page.getByRole("button", { name: "Live" }).waitFor();
});

test("stats follow the graph, and the theme follows the system until one is chosen", async () => {
  const { db, page, visit } = await openConsole(edgesOf("a>b"));
  await visit("stats");
  await eventually(textOf(page, "region", "Vertices")).toMatch(/Vertices\s+2$/);
  await db.addEdge("a", "c");
  await eventually(textOf(page, "region", "Vertices")).toMatch(/Vertices\s+3$/);

  await eventually(textOf(page, "region", "Cluster")).toContain("runs alone");

  const theme = () => page.locator("html").getAttribute("data-theme");
  await page.emulateMedia({ colorScheme: "dark" });
  await eventually(theme).toBe("dark");
  await page.getByRole("button", { name: "Light theme" }).click();
  await page.reload();
  await eventually(theme).toBe("light");
});

test("stats list the nodes of a cluster", async () => {
  const nats = await startNats(1);
  onTestFinished(nats.stop);
  await nats.asOperator(() => {});
  const cluster = { nats: nats.urls, natsReplicas: 1 };
  const { page, visit } = await openConsole(edgesOf("a>b"), { ...cluster, nodeName: "first" });
  const second = await createServer({ port: 0, ...cluster, nodeName: "second" });
  onTestFinished(() => second.close());
  await visit("stats");
  await eventually(textOf(page, "region", "Cluster")).toMatch(
    /first \(this one\)\s+Ready[^]*second\s+Ready/,
  );
});
