import { LanternError } from "@lantern/core/internal/api";
import { Store } from "@lantern/core/internal/engine";
import { describe, expect, test } from "vitest";
import { heldJournal } from "../../test-support/held-journal.js";
import { failureOf, testServer, until } from "../../test-support/test-server.js";

const AB = { tail: "a", head: "b" };
const call = (name, value) => ({ request: { case: name, value } });
const [get, add] = [call("getEdge", AB), call("addEdge", AB)];
const MIXED = [get, add, get, call("addEdge", { tail: "" }), {}, add, get];

/** A weight for a call that succeeded, and a status for one that failed. */
const brief = ({ results }) =>
  results.map(({ response: { case: kind, value } }) =>
    kind === "failure" ? `status ${value.code}` : (value.edge ?? value).weight,
  );

test("calls run in order, see earlier writes, and fail alone", async () => {
  const { graph } = await testServer();
  const results = brief(await graph.batch({ calls: MIXED }));
  expect(results).toEqual([undefined, 1, 1, "status 3", "status 3", 2, 2]);
  expect(brief(await graph.batch({}))).toEqual([]);
});

describe("with a journal that waits", () => {
  test("a batch is one entry, unseen until it is applied, and batches may overlap", async () => {
    const { create, waiting } = heldJournal();
    const { graph } = await testServer({}, { journal: create });
    const batches = [graph.batch({ calls: MIXED }), graph.batch({ calls: [get, add, get] })];
    await until(() => expect(waiting.map(({ commands }) => commands.length)).toEqual([2, 1]));
    expect(brief(await graph.batch({ calls: [get] }))).toEqual([undefined]);
    waiting.forEach(({ apply }) => apply());
    expect((await Promise.all(batches)).map(brief)).toEqual([
      [undefined, 1, 1, "status 3", "status 3", 2, 2],
      [undefined, 3, 3],
    ]);
  });

  test("a refused entry fails the writes, and the reads still run", async () => {
    const { create, waiting } = heldJournal();
    const { graph } = await testServer({}, { journal: create });
    const batch = graph.batch({ calls: [get, add, get, add] });
    await until(() =>
      waiting[0].refuse(new LanternError("RESOURCE_EXHAUSTED", "the disk is full")),
    );
    expect(brief(await batch)).toEqual([undefined, "status 8", undefined, "status 8"]);
  });
});

test("a long run of reads lets other work in, and keeps its order", async () => {
  const { graph, context } = await testServer();
  let [reads, readsAtYield] = [0, 0];
  const checkAnswer = () => {
    if (++reads === 1) setImmediate(() => (readsAtYield = reads));
    for (const stopAtMs = performance.now() + 2; performance.now() < stopAtMs;);
  };
  context.pipeline.addGuard({ checkRequest() {}, checkAnswer });
  const gets = Array(10).fill(get);
  const results = brief(await graph.batch({ calls: [...gets, add, ...gets] }));
  expect(results).toEqual([...Array(10).fill(undefined), ...Array(11).fill(1)]);
  expect(readsAtYield).toBeLessThan(10);
});

test("each call is authorized, and guarded, as its own method", async () => {
  const { graph, context } = await testServer({ readTokens: ["r"], writeTokens: ["w"] });
  const as = (token) =>
    graph.batch({ calls: [add, get] }, { headers: { authorization: `Bearer ${token}` } });
  expect(brief(await as("r"))).toEqual(["status 7", undefined]);
  const refuse = (refused) => (method) => {
    if (method.name === refused) throw new LanternError("PERMISSION_DENIED", "no");
  };
  context.pipeline.addGuard({ checkRequest: refuse("AddEdge"), checkAnswer: refuse("GetEdge") });
  expect(brief(await as("w"))).toEqual(["status 7", "status 7"]);
  const headers = { authorization: "Bearer w" };
  expect(await failureOf(graph.addEdge(AB, { headers }))).toEqual([7, "no"]);
  expect(await failureOf(graph.getEdge(AB, { headers }))).toEqual([7, "no"]);
  expect((await graph.getStats({}, { headers })).edges).toBe(0);
});

describe("a batch that names the one ahead of it", () => {
  const behind = (afterKey) => ({
    calls: [add],
    idempotencyKey: `after ${afterKey}`,
    afterKey,
    firstSentAfterMs: -1,
  });
  const DECLINED = { followed: false, canBeFollowed: false, results: [] };

  test("is declined until that has run, and then runs", async () => {
    const { graph } = await testServer();
    expect(await graph.batch(behind("first"))).toMatchObject(DECLINED);
    const first = await graph.batch({ calls: [add, get], idempotencyKey: "first" });
    expect(first).toMatchObject({ canBeFollowed: true, followed: false });
    const second = await graph.batch(behind("first"));
    expect([brief(second), second.followed]).toEqual([[2], true]);
  });

  test("is declined if a restore has undone that, which may then be applied again", async () => {
    const { graph, context } = await testServer();
    await graph.batch({ calls: [add], idempotencyKey: "first" });
    context.store.adopt(new Store());
    expect(await graph.batch(behind("first"))).toMatchObject(DECLINED);
  });

  test("is declined if that skipped a read, which has yet to be sent again", async () => {
    const { graph } = await testServer({ maxBatchExaminedEdges: 1 });
    const walk = call("illuminate", { seeds: ["a"] });
    const first = await graph.batch({ calls: [add, walk, get], idempotencyKey: "first" });
    expect(first.results[2].response.value.skipped).toBe(true);
    expect(first.canBeFollowed).toBe(false);
    expect(await graph.batch(behind("first"))).toMatchObject(DECLINED);
  });

  test("is declined if that waited for its journal", async () => {
    const { create, waiting } = heldJournal();
    const { graph } = await testServer({}, { journal: create });
    const first = graph.batch({ calls: [add], idempotencyKey: "first" });
    await until(() => waiting[0].apply());
    expect((await first).canBeFollowed).toBe(false);
    expect(await graph.batch(behind("first"))).toMatchObject(DECLINED);
  });
});
