import { once } from "node:events";
import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { afterAll, expect, it } from "vitest";
import { edgesOf } from "../behaviour/answers.js";
import { finished, runLantern, spawnLantern } from "../support/cli.js";

const server = await createServer({ port: 0 });
const db = connect(server.url);
afterAll(() => db.close().then(() => server.close()));
await db.addEdges(edgesOf("ann>tea, bob>tea 2 likes, bob>pie 2, a>b 5, b>c 3, c>a 4, b>a 1"));

const env = { LANTERN_PORT: String(server.port) };
const script = (...lines) => runLantern(["-q"], { env, input: lines.join("\n") });

it("prints rankings and paths as tables", async () => {
  const { stdout, stderr } = await script(
    "recommend ann --explain",
    "similar ann --measure jaccard",
    "top --label likes",
    "paths a c",
    "cycles a --min-hops 3",
  );
  expect([stdout.split("\n"), stderr]).toEqual([
    [
      ...["KEY  SCORE  VIA", "pie      1  ann → tea ←likes— bob → pie"],
      ...["KEY  SCORE", "bob    0.5"],
      ...["KEY  SCORE", "tea      2"],
      ...["HOPS  LIGHTEST  PATH", "   2         3  a → b → c"],
      ...["HOPS  LIGHTEST  PATH", "   3         3  a → b → c → a", ""],
    ],
    "",
  ]);
});

it("draws paths and cycles, and gives the client's answer as JSON", async () => {
  const { stdout } = await script(
    "community a -o json",
    "paths a c -o tree",
    "cycles a -o dot",
    "cycles a -o mermaid",
  );
  expect(JSON.parse(stdout.split("\n")[0])).toEqual(await db.community("a"));
  expect(stdout).toContain("a\n└─→ b (5)\n    └─→ c (3)\ndigraph");
  // Both cycles cross a→b, which is drawn once.
  expect(stdout.match(/-->/g)).toHaveLength(4);
});

it("says why an answer is empty or short", async () => {
  const { status, stdout, stderr } = await script(
    "paths a nobody",
    "cycles ann",
    "cycles a --budget 1",
  );
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr).toMatch(/^vertex "nobody" not found\nnone found\nthe budget ran out/);
});

it("watches until Ctrl-C, keeps text harmless, and resumes where it stopped", async () => {
  const child = spawnLantern(["watch", "--prefix", "w"], { env });
  const ended = finished(child);
  await once(child.stderr, "data");
  await db.putVertex("w\u001b[2J", "line\nbreak");
  await once(child.stdout, "data");
  child.kill("SIGINT");
  const { status, stdout, stderr } = await ended;
  expect(status).toBe(0);
  expect(stdout).toMatch(/^1 \S+Z put vertex "w\\u001b\[2J" "line\\nbreak"\n$/);

  await db.addEdge("w", "x", { weight: 2, label: "paid" });
  const [, cursor] = /to resume: --after (\S+)/.exec(stderr);
  const resumed = await runLantern(["watch", "--after", cursor, "-n", "1", "-o", "json"], { env });
  expect(JSON.parse(resumed.stdout)).toMatchObject({
    kind: "add",
    sequence: 2,
    added: 2,
    edge: { label: "paid" },
  });
});
