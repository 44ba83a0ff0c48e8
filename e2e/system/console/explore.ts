import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { edgesOf } from "../../behaviour/answers.js";
import {
  clickVertex,
  drawn,
  eventually,
  expectDrawn,
  openConsole,
  textOf,
} from "./open-console.js";

const DIAMOND = edgesOf("a>b 1, a>c 3, b>c 1, b>d 4, c>d 1, d>e 2 owns");

test("a click expands a vertex, the address holds the view, and Back undoes it", async () => {
  const { page, visit } = await openConsole(DIAMOND);
  await visit("explore", { key: "a", step: 1 });
  await expectDrawn(page, { edges: ["a>b", "a>c"] });
  const before = await drawn(page);
  expect(before.widths["a>c"]).toBeGreaterThan(before.widths["a>b"]);

  await clickVertex(page, "b");
  const expanded = { edges: ["a>b", "a>c", "b>c", "b>d"], lit: ["a>b", "b>c", "b>d"] };
  await expectDrawn(page, expanded);
  expect((await drawn(page)).places).toEqual(expect.arrayContaining(before.places));

  const shared = await page.context().newPage();
  await shared.goto(page.url());
  await expectDrawn(shared, expanded);
  await eventually(textOf(shared, "complementary")).toContain("2 out, 1 in");
  await page.bringToFront();
  await page.goBack();
  await expectDrawn(page, { edges: ["a>b", "a>c"] });
});

test("each control changes the query", async () => {
  const { page, visit } = await openConsole([
    ...DIAMOND,
    ...edgesOf("v>c, w>c, x>c, y>c, z>c, u>c"),
  ]);
  await visit("explore", { key: "a", step: "nonsense", k: 999, tree: "constructor" });
  await expectDrawn(page, { edges: ["a>b", "a>c", "b>c", "b>d", "c>d"] });
  await page.getByLabel("Tree").selectOption("spt_cost");
  await expectDrawn(page, { edges: ["a>b", "b>c", "c>d"] });
  await page.getByLabel("Tree").selectOption("none");
  await page.getByLabel("Top k").fill("1");
  await expectDrawn(page, { edges: ["a>c", "c>d"] });
  await page.getByLabel("TF-IDF").check();
  await page.getByLabel("Step").fill("3");
  await expectDrawn(page, { edges: ["a>b", "b>d", "d>e"] });
  await page.getByRole("button", { name: "no label" }).click();
  await expectDrawn(page, { edges: ["a>b", "b>d"] });
  await page.getByRole("radio", { name: "In" }).check();
  await eventually(textOf(page, "status")).toContain("No edges with those labels lead in");
});

test("the picture follows writes and expiries, unless it is paused", async () => {
  let nowMs = Date.now();
  const { db, page, visit } = await openConsole([], { clock: () => nowMs });
  await visit("explore");
  await eventually(textOf(page, "status")).toContain("The graph is empty");
  await db.addEdge("a", "b", { ttl: "never" });
  await page.getByRole("button", { name: "a", exact: true }).click();
  await expectDrawn(page, { keys: ["a", "b"] });

  await db.putVertex("c", { name: "Sea" }, { ttl: "1h30m30s" });
  await db.addEdge("a", "c");
  await clickVertex(page, "c");
  await eventually(textOf(page, "complementary")).toMatch(/Time left\s+1h \d+m.*"name": "Sea"/s);
  nowMs += 2 * 3_600_000;
  await expectDrawn(page, { keys: ["a", "b"] });
  await eventually(textOf(page, "complementary")).toContain("It has expired");

  await page.clock.install();
  await page.reload();
  await expectDrawn(page, { keys: ["a", "b"] });
  await page.getByRole("button", { name: "Live" }).click();
  await db.addEdge("a", "d");
  await page.clock.runFor(15_000);
  expect((await drawn(page)).keys).toEqual(["a", "b"]);
  await page.getByRole("button", { name: "Paused" }).click();
  await expectDrawn(page, { keys: ["a", "b", "d"] });
});

test("it can be used with the keyboard alone", async () => {
  const { page, visit } = await openConsole(edgesOf("SFO>LAX, LAX>JFK, SEA>SFO"));
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await visit("explore", { step: 1 });
  await page.getByRole("combobox", { name: "Search" }).waitFor();
  await press("/", "s", "f");
  await eventually(textOf(page, "listbox")).toBe("SFO");
  await press("ArrowDown", "Enter");
  await expectDrawn(page, { keys: ["LAX", "SFO"] });

  const isOnCanvas = () =>
    page.evaluate(() => globalThis.document.activeElement.matches(".canvas"));
  for (let tabs = 0; tabs < 12 && !(await isOnCanvas()); tabs++) await press("Tab");
  await press("ArrowDown");
  await eventually(textOf(page, "complementary")).toMatch(/^Vertex\s+SFO/);
  const { SFO, LAX } = Object.fromEntries((await drawn(page)).places);
  const sideways = LAX.x > SFO.x ? "ArrowRight" : "ArrowLeft";
  await press(sideways, "Enter");
  await expectDrawn(page, { keys: ["JFK", "LAX", "SFO"] });
  await press("Escape");
  await page.getByRole("complementary").waitFor({ state: "detached" });
});

test("2,000 edges are drawn whole and saved as an image, and more are cut short", async () => {
  const fan = (tail, count) =>
    Array.from({ length: count }, (_, i) => ({ tail, head: `${tail}.${i}` }));
  const { db, page, visit } = await openConsole(
    fan("n", 40).flatMap((edge) => [edge, ...fan(edge.head, 49)]),
  );
  await visit("explore", { key: "n", k: 50 });
  await eventually(async () => (await drawn(page)).edges.length).toBe(2000);
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save as an image" }).click();
  const image = await readFile(await (await download).path());
  expect(image.toString("latin1", 1, 4)).toBe("PNG");
  expect(image.readUInt32BE(16)).toBeGreaterThan(1000);

  await db.addEdges(Array.from({ length: 40 }, (_, i) => fan(`n.0.${i}`, 30)).flat());
  await page.getByLabel("Step").fill("3");
  await eventually(textOf(page, "status")).toBe("Only the nearest 3,000 edges are drawn.");
});
