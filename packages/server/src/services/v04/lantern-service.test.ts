import { timestampFromMs, timestampMs } from "@bufbuild/protobuf/wkt";
import { v04 } from "@lantern/core/proto";
import { describe, expect, test } from "vitest";
import { http } from "../../test-support/raw-http.js";
import { failureOf, START_MS, testServer } from "../../test-support/test-server.js";

const { Optimization } = v04;
const after = (ms) => timestampFromMs(START_MS + ms);
const edgesOf = (text) =>
  text.split(" ").map(([tail, head, weight]) => ({ tail, head, weight: Number(weight) }));
const shown = ({ graph }) =>
  graph.edges
    .map(({ tail, head, weight }) => `${tail}${head}${weight}`)
    .sort()
    .join(" ");

describe("as in the original", () => {
  test("a missing edge weighs 0, an implied vertex is nil, and deleting nothing succeeds", async () => {
    const { old } = await testServer();
    await old.addEdge({ edges: edgesOf("ab1 ab2") });
    expect((await old.getEdge({ tail: "a", head: "b" })).edge.weight).toBe(3);
    expect((await old.getEdge({ tail: "b", head: "a" })).edge).toMatchObject({
      tail: "b",
      weight: 0,
    });
    expect((await old.getVertex({ key: "b" })).vertex.value).toEqual({ case: "nil", value: true });
    expect((await old.deleteVertex({ key: "z" })).status).toBe(v04.Status.OK);
    expect((await old.deleteEdge({ tail: "y", head: "z" })).status).toBe(v04.Status.OK);
    expect(shown(await old.illuminate({ seed: "z", step: 1 }))).toBe("");
  });

  test.each([
    ["float64", 0.1],
    ["float32", 0.5],
    ["int32", -(2 ** 31)],
    ["int64", -(2n ** 63n)],
    ["uint32", 2 ** 32 - 1],
    ["uint64", 2n ** 64n - 1n],
    ["bool", false],
    ["string", ""],
    ["timestamp", { seconds: -1n, nanos: 999_999_999 }],
    ["nil", true],
  ])("a %s comes back as it went in", async (kind, content) => {
    const { old } = await testServer();
    const vertex = { key: "a", value: { case: kind, value: content }, expiration: after(1500) };
    await old.putVertex({ vertices: [vertex] });
    expect((await old.getVertex({ key: "a" })).vertex).toMatchObject(vertex);
  });

  test.each([
    [Optimization.UNSPECIFIED, "ab1 ac3 bc1 bd4 cd1"],
    [Optimization.SHORTEST_PATH_TREE, "ab1 bc1 cd1"],
    [Optimization.SHORTEST_PATH_TREE_INVERSE, "ab1 ac3 bd4"],
    [Optimization.MINIMUM_SPANNING_TREE, "ab1 bc1 cd1"],
    [Optimization.MAXIMUM_SPANNING_TREE, "ab1 ac3 bd4"],
  ])("optimization %i gives %s", async (optimization, expected) => {
    const { old } = await testServer();
    await old.putEdge({ edges: edgesOf("ab1 ac3 bc1 bd4 cd1") });
    expect(shown(await old.illuminate({ seed: "a", step: 2, k: 2, optimization }))).toBe(expected);
  });
});

describe("corrected on purpose", () => {
  test("k is honoured, 0 falls back to step, and ties go to the smaller key", async () => {
    const { old } = await testServer();
    await old.putEdge({ edges: edgesOf("ae1 ad1 ac1 ab1") });
    expect(shown(await old.illuminate({ seed: "a", step: 1, k: 3 }))).toBe("ab1 ac1 ad1");
    expect(shown(await old.illuminate({ seed: "a", step: 2 }))).toBe("ab1 ac1");
  });

  test("no expiration means the default TTL, and a missing vertex is NOT_FOUND", async () => {
    const { old, clock } = await testServer({ defaultTtlSeconds: 60 });
    await old.putVertex({ vertices: [{ key: "a" }] });
    expect(timestampMs((await old.getVertex({ key: "a" })).vertex.expiration)).toBe(
      START_MS + 60_000,
    );
    clock.nowMs += 60_000;
    expect(await failureOf(old.getVertex({ key: "a" }))).toEqual([5, 'there is no vertex "a"']);
  });

  test("an implied vertex outlives its first edge", async () => {
    const { old, clock } = await testServer();
    const [short, long] = edgesOf("ab1 ac1");
    await old.addEdge({
      edges: [
        { ...short, expiration: after(1000) },
        { ...long, expiration: after(9000) },
      ],
    });
    clock.nowMs += 1000;
    expect(shown(await old.illuminate({ seed: "a", step: 1, k: 9 }))).toBe("ac1");
  });

  test("a spanning tree is optimal where Prim's is not", async () => {
    const { old } = await testServer();
    await old.putEdge({ edges: edgesOf("ab5 ac6 cb1") });
    const optimization = Optimization.MINIMUM_SPANNING_TREE;
    expect(shown(await old.illuminate({ seed: "a", step: 2, k: 2, optimization }))).toBe("ac6 cb1");
  });
});

test("both protocols share one graph, of which v0.4 sees the unlabelled edges", async () => {
  const { old, graph } = await testServer();
  await graph.putVertex({
    key: "a",
    value: { kind: { case: "json", value: "[1]" } },
    ttlMs: Infinity,
  });
  await graph.addEdge({ tail: "a", head: "b", weight: 2 });
  await graph.addEdge({ tail: "a", head: "c", label: "likes" });
  const { vertex } = await old.getVertex({ key: "a" });
  expect([vertex.value, vertex.expiration]).toEqual([{ case: "string", value: "[1]" }, undefined]);
  expect(shown(await old.illuminate({ seed: "a", step: 1, k: 9 }))).toBe("ab2");
});

test("one bad item stops the whole write, and is named", async () => {
  const { old, graph } = await testServer();
  const [good] = edgesOf("ab1");
  for (const bad of [{ weight: NaN }, { expiration: { nanos: -1 } }]) {
    const failure = await failureOf(old.addEdge({ edges: [good, { ...good, ...bad }] }));
    expect(failure).toEqual([3, expect.stringMatching(/^item 1: /)]);
  }
  expect((await failureOf(old.illuminate({ seed: "a", optimization: 9 })))[0]).toBe(3);
  expect((await graph.getStats({})).edges).toBe(0);
});

describe("REST", () => {
  async function rest() {
    const { port } = await testServer();
    return (verb, path, body?) => http(port, verb, `/v1/${path}`, { body });
  }

  test("serves all eight routes, in grpc-gateway's JSON", async () => {
    const call = await rest();
    const json = async (...args) => (await call(...args)).json;
    const ok = { status: "STATUS_OK" };
    const expiration = "2030-06-01T00:00:00Z";
    const vertex = { key: "a", expiration, int64: "9007199254740993" };
    const edge = { tail: "a", head: "b", weight: 0.1, expiration };
    expect(await json("PUT", "vertices", { vertices: [vertex] })).toEqual(ok);
    expect(await json("GET", "vertices/a")).toEqual({ vertex, ...ok });
    expect(await json("PUT", "edges/put", { edges: [edge] })).toEqual(ok);
    expect(await json("PUT", "edges/add", { edges: [edge] })).toEqual(ok);
    expect(await json("GET", "edges/a/b")).toEqual({ edge: { ...edge, weight: 0.2 } });
    const query = "step=2&k=1&tfidf=true&optimization=OPTIMIZATION_SHORTEST_PATH_TREE&other=1";
    expect((await json("GET", `illuminate/a?${query}`)).graph).toEqual({
      vertices: [vertex, { key: "b", expiration, nil: true }],
      edges: [{ ...edge, weight: 0.2, expiration: null }],
    });
    expect(await json("DELETE", "edges/a/b")).toEqual(ok);
    expect((await json("GET", "edges/a/b")).edge.weight).toBe(0);
    expect(await json("DELETE", "vertices/a")).toEqual(ok);
    expect(await call("GET", "vertices/a")).toMatchObject({ status: 404, json: { code: 5 } });
  });

  const KEYS = [
    "__proto__",
    "a\0b",
    "0",
    "😀",
    "a/b",
    "..",
    "a+b c",
    "50%?#",
    "add",
    "é".repeat(1000),
  ];

  test("any key survives the path", async () => {
    const call = await rest();
    for (const key of KEYS) {
      const escaped = encodeURIComponent(key);
      await call("PUT", "edges/add", { edges: [{ tail: key, head: key, weight: 1 }] });
      expect((await call("GET", `vertices/${escaped}`)).json.vertex.key).toBe(key);
      expect((await call("GET", `edges/${escaped}/${escaped}`)).json.edge.weight).toBe(1);
    }
  });

  test.each([
    ["GET", "illuminate/a?step=-1", undefined, "step must be a whole number"],
    ["GET", "illuminate/a?k=1&k=2", undefined, "more than once"],
    ["GET", "illuminate/a?tfidf=yes", undefined, "true or false"],
    ["GET", "illuminate/a?optimization=best", undefined, "OPTIMIZATION_SHORTEST_PATH_TREE"],
    ["GET", "vertices/%ff", undefined, "percent-encoded"],
    ["PUT", "vertices", "{", "not valid"],
    ["PUT", "vertices", Buffer.from('{"vertices":[{"key":"\xe9"}]}', "latin1"), "UTF-8"],
    ["PUT", "vertices", '{"vertices":[{"key":"\\ud800"}]}', ""],
    ["PUT", "edges/add", { edges: [{ tail: "a", head: "b", weight: "NaN" }] }, "finite"],
  ])("%s %s with %s is a 400", async (verb, path, body, problem) => {
    const { status, json } = await (await rest())(verb, path, body);
    expect([status, json.message]).toEqual([400, expect.stringContaining(problem)]);
  });
});
