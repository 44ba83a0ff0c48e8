import { expect, onTestFinished, test } from "vitest";
import { failureOf, hold, scriptedServer } from "../test-support/scripted-server.js";

const OPEN = { appliedAtOnce: true, canBeFollowed: true };
const DECLINED = { results: [] };

/** A client that has had one write answered with `first`. `send` makes calls as one batch. */
async function afterFirstAnswer(first = OPEN) {
  const server = await scriptedServer((batch, index) =>
    index === 0 ? batch.answer(first) : hold(),
  );
  const db = server.connect();
  // A call that was left to retry could reach the server of a later test.
  const controller = new AbortController();
  const { signal } = controller;
  onTestFinished(() => controller.abort());
  await db.addEdge("first", "x");
  async function send(...keys) {
    const calls = keys.map((key) =>
      key[0] === "w" ? db.addEdge(key, "x", { signal }) : db.getVertex(key, { signal }),
    );
    for (const call of calls) call.catch(() => {});
    await server.roundTrip();
    return calls;
  }
  return { server, send, seen: () => server.seen().slice(1) };
}

test("two batches with writes travel at once, each naming the one ahead", async () => {
  const { server, send, seen } = await afterFirstAnswer();
  for (const key of ["w1", "w2", "w3"]) await send(key);
  expect(seen()).toEqual([["w1"], ["w2"]]);
  server.batches[1].answer(OPEN);
  await server.batch(3);
  const [, one, two, three] = server.batches.map(({ request }) => request);
  expect([one, two, three].map(({ afterKey }) => afterKey)).toEqual([
    "",
    one.idempotencyKey,
    two.idempotencyKey,
  ]);
});

test("a server that has not allowed it, as an older one has not, is sent one at a time", async () => {
  const { send, seen } = await afterFirstAnswer({ appliedAtOnce: true });
  for (const key of ["w1", "w2"]) await send(key);
  expect(seen()).toEqual([["w1"]]);
});

test.each([
  ["r1", "w2"],
  ["w1", "r2"],
])("a batch of reads is never in a pair: %s, %s", async (...keys) => {
  const { send, seen } = await afterFirstAnswer();
  for (const key of keys) await send(key);
  expect(seen()).toEqual([[keys[0]]]);
});

test.each([
  ["before", [2, 1]],
  ["after", [1, 2]],
])("a batch declined %s the one ahead is halved goes after both halves", async (_, order) => {
  const { server, send, seen } = await afterFirstAnswer();
  const calls = [...(await send("w1", "w2")), ...(await send("w3")), ...(await send("w4"))];
  for (const index of order) {
    if (index === 1) server.batches[1].fail(8, "too large (maxRequestBytes is 1)");
    else server.batches[2].answer(DECLINED);
    await server.roundTrip();
  }
  for (let index = 3; index <= 6; index++) (await server.batch(index)).answer(OPEN);
  expect(await Promise.all(calls)).toEqual([1, 1, 1, 1]);
  expect(seen()).toEqual([["w1", "w2"], ["w3"], ["w1"], ["w2"], ["w3"], ["w4"]]);
  expect(server.batches.slice(3).map(({ request }) => request.afterKey)).toEqual(["", "", "", ""]);
});

test.each([
  ["refuses it", (batch) => batch.fail(3, "firstSentAfterMs must be 0 or more")],
  ["answers as if it named none", (batch) => batch.answer()],
])("a batch goes again by itself if an older server has taken over, and %s", async (_, reply) => {
  const { server, send } = await afterFirstAnswer();
  await send("w1");
  const [write] = await send("w2");
  expect(server.batches[2].request.firstSentAfterMs).toBe(-1);
  reply(server.batches[2]);
  server.batches[1].answer();
  const { request, keys, answer } = await server.batch(3);
  expect([keys, request.afterKey, request.firstSentAfterMs]).toEqual([["w2"], "", undefined]);
  answer();
  expect(await write).toBe(1);
});

test("when a pair is lost each is sent again alone, and no read sees a later write", async () => {
  const { server, send } = await afterFirstAnswer();
  const [write, read] = await send("w1", "r1");
  const later = await send("w2", "r2");
  server.batches[1].stream.session.destroy();
  for (const index of [3, 4]) {
    const { request, answer } = await server.batch(index);
    const { idempotencyKey } = server.batches[index - 2].request;
    expect(request).toMatchObject({ idempotencyKey, afterKey: "" });
    answer({ replayed: true });
  }
  expect(await write).toBe(1);
  expect(await failureOf(read)).toMatchObject({ code: "UNAVAILABLE" });
  expect(await Promise.all(later)).toMatchObject([1, { key: "r2" }]);
});
