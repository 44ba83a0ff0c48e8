// Past each limit on a call, the error names the limit, and nothing is written.
import { expect, test } from "vitest";
import { framed, GRAPH, grpc, http } from "../test-support/raw-http.js";
import { failureOf, testServer } from "../test-support/test-server.js";

const vertex = (kind, value) => ({ key: "new", value: { kind: { case: kind, value } } });
const names = (count) => Array.from({ length: count }, (_, i) => `v${i}`);
const star = { keys: names(20), tails: Array(19).fill(0), heads: names(19).map((_, i) => i + 1) };
const around = { seeds: ["v0"], k: 100 };
const batchOf = (count, name, value) => ({
  calls: Array(count).fill({ request: { case: name, value } }),
});

test.each([
  ["maxKeyBytes", 8, 3, "putVertices", { vertices: [{ key: "fits" }, { key: "ééééé" }] }],
  ["maxKeyBytes", 8, 3, "addEdge", { tail: "x", head: "y", label: "123456789" }],
  ["maxValueBytes", 8, 3, "putVertex", vertex("bytes", new Uint8Array(9))],
  ["maxJsonDepth", 2, 3, "putVertex", vertex("json", "[[[]]]")],
  ["maxRequestBytes", 500, 8, "putVertex", vertex("string", "x".repeat(500))],
  ["maxBatchItems", 20, 3, "putVertices", { vertices: names(21).map((key) => ({ key })) }],
  ["maxBatchItems", 20, 3, "getVertices", { keys: names(21) }],
  ["maxBatchItems", 20, 3, "batch", batchOf(21, "putVertex", { key: "new" })],
  ["maxAnswerEdges", 10, 8, "illuminate", around],
  ["maxAnswerBytes", 30, 8, "illuminate", around],
  ["maxExaminedEdges", 10, 8, "illuminate", around],
])("%s of %i gives status %i for %s", async (limit, amount, code, name, request) => {
  const { graph } = await testServer({ [limit]: amount });
  await graph.addEdges({ edges: star });
  const failure = await failureOf(graph[name](request));
  expect(failure).toEqual([code, expect.stringContaining(`${limit} is ${amount}`)]);
  expect(await graph.getStats({})).toMatchObject({ vertices: 20, edges: 19 });
});

test.each([
  ["maxAnswerBytes", 500],
  ["maxBatchExaminedEdges", 30],
])("%s fails the reads that are left in a batch", async (limit, amount) => {
  const { graph } = await testServer({ [limit]: amount });
  await graph.addEdges({ edges: star });
  const { results } = await graph.batch(batchOf(4, "illuminate", around));
  const kinds = results.map(({ response }) => response.case);
  expect(kinds).toEqual(["illuminate", "illuminate", "failure", "failure"]);
  expect(results[3].response.value.message).toContain(`${limit} is ${amount}`);
});

test("millions of empty items are refused before they are all made", async () => {
  const { session, port } = await testServer();
  const emptyItems = framed(Buffer.alloc(8_000_000, Buffer.from([10, 0])));
  const answer = await grpc(session(), `${GRAPH}/PutVertices`, emptyItems);
  expect([answer.code, answer.message]).toEqual([3, expect.stringContaining("too many items")]);
  const body = `{"vertices":[${"{},".repeat(1_000_000)}{}]}`;
  for (const [verb, path] of [
    ["POST", `${GRAPH}/PutVertices`],
    ["PUT", "/v1/vertices"],
  ]) {
    expect((await http(port, verb, path, { body })).json.message).toContain("too many items");
  }
});

test("a caller who needs no token may send only a little", async () => {
  const { port } = await testServer();
  const body = { service: "x".repeat(5000) };
  expect((await http(port, "POST", "/grpc.health.v1.Health/Check", { body })).status).toBe(429);
});
