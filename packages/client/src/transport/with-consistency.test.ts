import { expect, onTestFinished, test } from "vitest";
import { connect } from "../index.js";
import { scriptedServer } from "../test-support/scripted-server.js";

function open(address, options) {
  const db = connect(address, options);
  onTestFinished(() => db.close());
  return db;
}

function answerAt(batch, sequence, log) {
  const respond = batch.stream.respond.bind(batch.stream);
  batch.stream.respond = (headers, options) =>
    respond({ ...headers, "lantern-sequence": sequence, "lantern-log": log }, options);
  batch.answer();
}

const sent = ({ batches }, name) => batches.map(({ headers }) => headers[name]);

test("each request carries the highest sequence number that an answer gave", async () => {
  const given = ["7", "5", "nonsense", "12", "12"];
  const server = await scriptedServer((batch, index) => answerAt(batch, given[index]));
  const db = open(server.address);
  for (const key of given) await db.getVertex(key);
  expect(sent(server, "lantern-min-sequence")).toEqual([undefined, "7", "7", "7", "12"]);
});

test("the number starts again with another log, and a late answer from the first is ignored", async () => {
  const given = [
    ["90", "old"],
    ["91", "old"],
    ["3", "new"],
    ["4", "new"],
  ];
  const server = await scriptedServer(
    (batch, index) => index === 1 || answerAt(batch, ...given[index]),
  );
  const db = open(server.address);
  await db.getVertex("a");
  const late = db.getVertex("b");
  await expect.poll(() => server.batches.length).toBe(2);
  await db.getVertex("c");
  answerAt(server.batches[1], ...given[1]);
  await late;
  await db.getVertex("d");
  expect(sent(server, "lantern-min-sequence")).toEqual([undefined, "90", "90", "3"]);
  expect(sent(server, "lantern-log")).toEqual([undefined, "old", "old", "new"]);
});

test("the number and the write's key go along to the next node", async () => {
  const seen = [];
  const script = (batch) =>
    seen.push(batch) === 2 ? batch.fail(14, "no quorum") : answerAt(batch, "41");
  const servers = [await scriptedServer(script), await scriptedServer(script)];
  const db = open(servers.map(({ address }) => address));
  await db.addEdge("a", "b");
  await db.addEdge("a", "b");
  expect(servers.map(({ batches }) => batches.length).sort()).toEqual([1, 2]);
  expect(seen[2].headers["lantern-min-sequence"]).toBe("41");
  expect(seen[2].request.idempotencyKey).toBe(seen[1].request.idempotencyKey);
});

test("a call's consistency wins over its client's, and a batch is as strong as any call", async () => {
  const server = await scriptedServer();
  const [usual, strong] = [open(server.address), open(server.address, { consistency: "strong" })];
  await usual.getVertex("a");
  await Promise.all([usual.getVertex("a"), usual.getVertex("b", { consistency: "strong" })]);
  await strong.getVertex("a");
  await strong.getVertex("a", { consistency: "session" });
  expect(sent(server, "lantern-consistency")).toEqual([undefined, "strong", "strong", undefined]);
  await expect(usual.getVertex("a", { consistency: "weak" })).rejects.toThrow("must be one of");
});
