import { buildClientSchema, getIntrospectionQuery, printSchema } from "graphql";
import { describe, expect, test } from "vitest";
import { doc, link } from "../test-support/document-server.js";
import { graphqlServer } from "../test-support/graphql-server.js";
import { START_MS } from "../test-support/test-server.js";

const ROOT = { gtype: "user", gid: "root" };
const REF = "{ gtype gid }";

test("the schema that introspection gives is the published one", async () => {
  const { run } = await graphqlServer();
  const schema = buildClientSchema(await run(getIntrospectionQuery()));
  await expect(`${printSchema(schema)}\n`).toMatchFileSnapshot("../../../../docs/schema.graphql");
});

test("rules are set, come back with every field, and act on writes", async () => {
  const { run } = await graphqlServer();
  const targets = "target_docs: true, target_connections: false";
  expect(
    await run(`mutation {
      setAuthorizers(input: { authorizers: [{ name: "a", method: "/m", expression: "true", target_requests: true, target_responses: false }] })
      setConstraints(input: { constraints: [{ name: "c", gtype: "book", expression: "int(this.attributes.pages) > 0", ${targets} }] })
      setIndexes(input: { indexes: [{ name: "long", gtype: "book", expression: "int(this.attributes.pages) > 300", ${targets} }] })
      setTriggers(input: { triggers: [{ name: "t", gtype: "*", expression: "!has(this.attributes.since)", trigger: "{'since': now()}", ${targets} }] })
    }`),
  ).toEqual({ setAuthorizers: {}, setConstraints: {}, setIndexes: {}, setTriggers: {} });
  const create = (pages) =>
    run(
      `mutation ($pages: Int) { createDoc(input: { ref: { gtype: "book" }, attributes: { pages: $pages } }) { ref { gid } } }`,
      { pages },
    );
  await expect(create(0)).rejects.toThrow(/^InvalidArgument.*constraint "c"/);
  const [{ createDoc }] = [await create(301), await create(5)];

  expect(
    await run(`{
      searchDocs(where: { gtype: "book", index: "long", limit: 5 }) { docs { ref { gid } attributes } seek_next }
      getSchema(where: {}) {
        doc_types
        authorizers { authorizers { name method expression target_requests target_responses } }
        constraints { constraints { name gtype target_docs } }
      }
    }`),
  ).toEqual({
    searchDocs: {
      docs: [{ ...createDoc, attributes: { pages: 301, since: START_MS / 1000 } }],
      seek_next: "",
    },
    getSchema: {
      doc_types: ["book", "user"],
      authorizers: {
        authorizers: [
          {
            name: "a",
            method: "/m",
            expression: "true",
            target_requests: true,
            target_responses: false,
          },
        ],
      },
      constraints: { constraints: [{ name: "c", gtype: "book", target_docs: true }] },
    },
  });
});

test("a traversal starts at the caller, or at a root given as where or as input", async () => {
  const { run } = await graphqlServer();
  await run(`mutation { putDoc(input: { ref: { gtype: "t", gid: "a" } }) { attributes } }`);
  const bounds = "limit: 5, max_depth: 1, max_hops: 9";
  const steps = `{ traversals { doc { ref ${REF} } traversal_path ${REF} depth hops } }`;
  const from = `{ root: { gtype: "user", gid: "root" }, algorithm: DFS, ${bounds} }`;
  const traversals = [
    { doc: { ref: ROOT }, traversal_path: null, depth: 0, hops: 0 },
    { doc: { ref: { gtype: "t", gid: "a" } }, traversal_path: [ROOT], depth: 1, hops: 1 },
  ];
  expect(
    await run(`{ me(where: {}) { ref ${REF} } traverseMe(where: { ${bounds} }) ${steps}
      older: traverse(input: ${from}) ${steps} traverse(where: ${from}) ${steps} }`),
  ).toEqual({
    me: { ref: ROOT },
    traverseMe: { traversals },
    older: { traversals },
    traverse: { traversals },
  });
});

test("connections, bare scalars, times and the cluster", async () => {
  const { run, seed } = await graphqlServer();
  await seed([doc("a", { n: 2 }), doc("b", { n: 3 })], [{ ...link("c", "a", "b"), ttlMs: 1500 }]);
  const at = (gid) => `where: { doc_ref: { gtype: "t", gid: "${gid}" }, gtype: "*", limit: 5 }`;
  expect(
    await run(`{
      into: connectionsTo(${at("b")}) { connections { from { gid } expires_at } }
      none: connectionsTo(${at("a")}) { connections { directed } }
      hasDoc(where: { gtype: "t", gid: "z" })
      aggregateDocs(where: { filter: { gtype: "t", limit: 9 }, aggregate: PROD, field: "attributes.n" })
      clusterState { membership stats }
    }`),
  ).toEqual({
    into: { connections: [{ from: { gid: "a" }, expires_at: "2030-01-01T00:00:01.500Z" }] },
    none: { connections: null },
    hasDoc: false,
    aggregateDocs: 6,
    clusterState: { membership: "LEADER", stats: { journal: "memory" } },
  });
  const expiring = (time) =>
    run(
      `mutation { putDoc(input: { ref: { gtype: "t", gid: "a" }, expires_at: "${time}" }) { expires_at } }`,
    );
  expect((await expiring("2031-01-01T01:00:00+01:00")).putDoc.expires_at).toBe(
    "2031-01-01T00:00:00.000Z",
  );
  await expect(expiring("2031-02-30T00:00:00Z")).rejects.toThrow("RFC 3339");
});

test("the graph's queries give rows and plain values", async () => {
  const { run, graph, seed } = await graphqlServer();
  await seed([doc("a", { stock: 1 }), doc("b", { stock: 0 })]);
  await graph.putVertex({ key: "big", value: { kind: { case: "int64", value: 2n ** 60n } } });
  for (const head of ["t:a", "t:b"]) await graph.addEdge({ tail: "big", head, weight: 2 });
  expect(
    await run(`{
      illuminate(seeds: "big", where: "this.value.stock > 0", direction: OUT) { subgraph { vertices { key value depth } edges { head weight } } }
      second: illuminate(seeds: "t:b") { subgraph { vertices { key } } }
      getVertex(key: "none") { vertex { key } }
      findPaths(from: "big", to: "t:b") { paths { keys } truncated }
      recommend(seeds: "big") { items { key } }
    }`),
  ).toEqual({
    illuminate: {
      subgraph: {
        vertices: [
          { key: "big", value: "1152921504606846976", depth: 0 },
          { key: "t:a", value: { stock: 1 }, depth: 1 },
        ],
        edges: [{ head: "t:a", weight: 2 }],
      },
    },
    second: { subgraph: { vertices: [{ key: "t:b" }] } },
    getVertex: { vertex: null },
    findPaths: { paths: [{ keys: ["big", "t:b"] }], truncated: false },
    recommend: { items: [] },
  });
});

describe("errors and limits", () => {
  const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(" ");
  const doubling = times(30, (n) => `fragment f${n} on Doc { ...f${n + 1} ...f${n + 1} }`);

  test("each has a code", async () => {
    const { ask, quiet, logs } = await graphqlServer();
    for (const [query, code, problem] of [
      [`{ getDoc(where: { gtype: "t", gid: "a" }) { attributes } }`, "NotFound", "no document"],
      [
        `mutation { broadcast(input: { channel: "state", data: {} }) }`,
        "PermissionDenied",
        "state",
      ],
      [
        `{ searchDocs(where: { gtype: "*", limit: -1 }) { seek_next } }`,
        "InvalidArgument",
        "limit",
      ],
      [`mutation { broadcast(input: { channel: "c", data: 1 }) }`, "InvalidArgument", "Map"],
      [
        `query ($k: String!) { getVertex(key: $k) { __typename } }`,
        "InvalidArgument",
        "not provided",
      ],
      ["{ nothing }", "InvalidArgument", "Cannot query"],
      ["{", "InvalidArgument", "Syntax"],
      ["query a { __typename } query b { __typename }", "InvalidArgument", "operationName"],
      [`{ me(where: ${"[".repeat(19_000)}`, "InvalidArgument", "nested too deeply"],
      [`{ me(where: [${"1 ".repeat(20_000)}]) { attributes } }`, "InvalidArgument", "20000 tokens"],
      [`${"{ a ".repeat(21)}${"}".repeat(21)}`, "ResourceExhausted", "20 deep"],
      [`{ ${times(21, (n) => `a${n}: __typename`)} }`, "ResourceExhausted", "top-level"],
      [`{ me { ...f0 } } ${doubling}`, "ResourceExhausted", "500 fields"],
      ["{ me { ...f } } fragment f on Doc { ...f }", "ResourceExhausted", "500 fields"],
      ["{ __schema { a: types { name } } }", "ResourceExhausted", "aliases"],
    ]) {
      const expected = { message: expect.stringContaining(problem), extensions: { code } };
      expect((await ask(query)).errors[0]).toMatchObject(expected);
    }
    await quiet();
    expect(logs.filter(({ level }) => level === "error")).toEqual([]);
  });

  test("aliases cannot multiply an answer past its bounds", async () => {
    const { run, seed } = await graphqlServer({ maxAnswerBytes: 2 ** 21 });
    await seed(Array.from({ length: 300 }, (_, n) => doc(`${n}`, { text: "a".repeat(100) })));
    const all = `{ gtype: "t", limit: 999 }`;
    const many = (count, field) => `{ docs { ${times(count, (n) => `a${n}: ${field}`)} } }`;
    await expect(run(`{ searchDocs(where: ${all}) ${many(400, "expires_at")} }`)).rejects.toThrow(
      "100000 values",
    );
    await expect(
      run(
        `mutation { editDocs(input: { filter: ${all}, attributes: {} }) ${many(100, "attributes")} }`,
      ),
    ).rejects.toThrow(/the write was made, but .*maxAnswerBytes/);
  });
});
