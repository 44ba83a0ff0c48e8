import { Code, createClient } from "@connectrpc/connect";
import { api } from "@lantern/core/proto";
import { describe, expect, test } from "vitest";
import { doc, documentServer, gids, link, ref, rule } from "../../test-support/document-server.js";
import { failureOf, START_MS } from "../../test-support/test-server.js";

const all = { gtype: "t", limit: 100n };
const links = { gtype: "x", limit: 100n };
const codeOf = async (call) => (await failureOf(call))[0];
const walk = { limit: 99n, maxDepth: 99n, maxHops: 99n };
const routes = ({ traversals }) =>
  traversals.map(({ doc, traversalPath }) =>
    [...traversalPath, doc.ref].map(({ gid }) => gid).join(""),
  );

test("every method of the protocol is served", async () => {
  const { context, transport } = await documentServer();
  const served = context.endpoints.filter(({ service }) => service === "api.DatabaseService");
  const declared = api.DatabaseService.methods.map(({ name }) => name);
  expect([served.map(({ name }) => name).sort(), declared.length]).toEqual([declared.sort(), 44]);
  const raft = createClient(api.RaftService, transport);
  expect((await raft.ping({})).message).toBe("PONG");
  expect(await raft.clusterState({})).toMatchObject({
    membership: api.Membership.LEADER,
    peers: [{}],
  });
  expect(await codeOf(raft.joinCluster({}))).toBe(Code.Unimplemented);
});

describe("writes", () => {
  test("put replaces, edit overwrites only top-level keys, and both work with no attributes", async () => {
    const { db, seed } = await documentServer();
    await seed([doc("a"), doc("b")], [link("c", "a", "b")]);
    await db.editDoc(doc("a", { keep: 1, deep: { x: 1 }, gone: 1 }));
    const edited = await db.editDoc(doc("a", { deep: { y: 2 }, gone: null }));
    expect(edited.attributes).toEqual({ keep: 1, deep: { y: 2 }, gone: null });
    expect((await db.putDoc(doc("a", { only: [1] }))).attributes).toEqual({ only: [1] });
    expect(
      gids(
        await db.editDocs({ filter: { ...all, limit: 1n, reverse: true }, attributes: { n: 1 } }),
      ),
    ).toEqual(["b"]);
    await db.editConnection({ ref: ref("c", "x"), attributes: { one: 1 } });
    await db.editConnections({ filter: links, attributes: { two: 2 } });
    expect(await db.getConnection(ref("c", "x"))).toMatchObject(
      link("c", "a", "b", { attributes: { one: 1, two: 2 } }),
    );
  });

  test("a batch answers in order, or writes nothing", async () => {
    const { db, graph } = await documentServer();
    const repeated = db.createDocs({ docs: [doc("a"), doc("b"), doc("a")] });
    expect(await failureOf(repeated)).toEqual([
      Code.InvalidArgument,
      'item 2: the document "t"/"a" already exists',
    ]);
    expect((await graph.getStats({})).vertices).toBe(0);
    const made = await db.createDocs({ docs: [doc("b"), doc(""), doc("a")] });
    expect(gids(made)).toEqual(["b", expect.stringMatching(/^[0-9A-Za-z]{27}$/), "a"]);
    const dangling = [link("1", "a", "b"), link("2", "a", "none")];
    expect(await codeOf(db.putConnections({ connections: dangling }))).toBe(Code.InvalidArgument);
    expect(await codeOf(db.createConnections({ connections: [dangling[0], dangling[0]] }))).toBe(
      Code.InvalidArgument,
    );
    expect((await db.hasConnection(ref("1", "x"))).value).toBe(false);
  });

  test("a write connects its user to the document, once", async () => {
    const { db } = await documentServer();
    await db.setConstraints({
      constraints: [
        rule("no", {
          gtype: "created_by",
          targetConnections: true,
          expression: "this.from.gid != 'no'",
        }),
      ],
    });
    await db.setTriggers({
      triggers: [rule("all", { gtype: "*", targetConnections: true, trigger: "{'a': 1}" })],
    });
    expect(await codeOf(db.createDoc(doc("no")))).toBe(Code.InvalidArgument);
    await db.putDocs({ docs: [doc("a"), doc("a"), doc("a"), { ref: ref("ann", "user") }] });
    await db.editDoc(doc("a"));
    const { connections } = await db.searchConnections({ gtype: "*", limit: 9n });
    expect(
      connections.map(({ ref, from, to, attributes }) => [from.gid, ref.gtype, to.gid, attributes]),
    ).toEqual([
      ["root", "created", "a", {}],
      ["a", "created_by", "root", {}],
      ["root", "edited", "a", {}],
      ["a", "edited_by", "root", {}],
    ]);
    expect(connections[0].ref.gid).toMatch(/^[0-9a-f]{40}$/);
    expect((await db.me({})).ref).toMatchObject(ref("root", "user"));
    expect(routes(await db.traverseMe(walk))).toEqual(["root", "roota"]);
  });

  test("search-and-connect links one page of hits", async () => {
    const { db, seed } = await documentServer();
    await seed([doc("a"), doc("b"), doc("c")]);
    const request = {
      filter: { ...all, limit: 2n, seek: "b" },
      gtype: "x",
      attributes: { n: 1 },
      directed: true,
    };
    const ends = ({ connections }) =>
      connections.map(({ from, to, attributes }) => [from.gid, to.gid, attributes.n].join());
    expect(ends(await db.searchAndConnect({ ...request, from: ref("a") }))).toEqual([
      "a,b,1",
      "a,c,1",
    ]);
    expect(ends(await db.searchAndConnectMe(request))).toEqual(["root,b,1", "root,c,1"]);
    await db.delConnections({
      ...links,
      expression: "this.from.gtype == 'user' || this.to.gid == 'c'",
    });
    expect(ends(await db.searchConnections(links))).toEqual(["a,b,1"]);
  });

  test("a document expires with its connections, and an edit keeps or changes the time", async () => {
    const { db, seed, clock, graph } = await documentServer();
    await seed(
      [
        { ...doc("a"), ttlMs: 1500 },
        { ...doc("b"), ttlMs: 1500 },
      ],
      [link("c", "b", "a")],
    );
    const expiresAt = { seconds: BigInt(START_MS / 1000 + 1), nanos: 5e8 };
    expect((await db.editDoc(doc("a"))).expiresAt).toMatchObject(expiresAt);
    expect((await db.editDoc({ ...doc("b"), ttlMs: Infinity })).expiresAt).toBeUndefined();
    clock.nowMs += 1500;
    await db.createDoc(doc("a"));
    expect(gids(await db.connectionsFrom({ ...links, docRef: ref("b") }))).toEqual([]);
    expect((await graph.getEdge({ tail: "t:b", head: "t:a", label: "x" })).edge).toBeUndefined();
  });
});

describe("connections", () => {
  test("are found from both ends, and go with either", async () => {
    const { db, seed } = await documentServer();
    const weighing = (weight) => ({ attributes: { weight } });
    await seed(
      ["a", "b", "c"].map((gid) => doc(gid)),
      [
        link("1", "a", "b", weighing(10)),
        link("2", "b", "a", { directed: false, ...weighing(9) }),
        link("3", "a", "c", weighing(1)),
      ],
    );
    const from = async (gid, more) =>
      gids(await db.connectionsFrom({ ...links, docRef: ref(gid), ...more }));
    const to = async (gid) => gids(await db.connectionsTo({ ...links, docRef: ref(gid) }));
    expect([await from("a"), await to("a"), await from("b"), await to("b")]).toEqual([
      ["1", "2", "3"],
      ["2"],
      ["2"],
      ["1", "2"],
    ]);
    expect(await from("a", { seek: "2", reverse: true })).toEqual(["2", "1"]);
    expect(await from("a", { sort: "attributes.weight" })).toEqual(["3", "2", "1"]);
    await db.putConnection(link("3", "c", "b"));
    expect([await from("a"), await to("c")]).toEqual([["1", "2"], []]);
    await db.delDoc(ref("b"));
    expect([await from("a"), await to("a"), gids(await db.searchConnections(links))]).toEqual([
      [],
      [],
      [],
    ]);
  });

  test("a traversal gives true paths, within its bounds", async () => {
    const { db, seed } = await documentServer();
    const pairs = ["ab", "ac", "bd", "cd", "de"].map((pair) => link(pair, pair[0], pair[1]));
    await seed(
      [..."abcdef"].map((gid, n) => doc(gid, { n: 12 - n })),
      [...pairs, link("fe", "f", "e", { directed: false })],
    );
    const from = async (gid, more) =>
      routes(await db.traverse({ root: ref(gid), ...walk, ...more }));
    expect(await from("a")).toEqual(["a", "ab", "ac", "abd", "abde", "abdef"]);
    expect(await from("a", { algorithm: api.Algorithm.DFS })).toEqual([
      "a",
      "ab",
      "abd",
      "abde",
      "abdef",
      "ac",
    ]);
    expect(await from("d", { reverse: true })).toEqual(["d", "db", "dc", "dba"]);
    expect(await from("a", { maxDepth: 1n })).toEqual(["a", "ab", "ac"]);
    expect(await from("a", { maxHops: 1n })).toEqual(["a", "ab"]);
    expect(await from("a", { sort: "attributes.n", limit: 2n })).toEqual(["abdef", "abde"]);
    const filters = {
      connectionExpression: "this.to.gid != 'b'",
      docExpression: "this.ref.gid > 'c'",
    };
    const { traversals } = await db.traverse({ root: ref("a"), ...walk, ...filters, limit: 1n });
    expect([routes({ traversals }), traversals[0].depth, traversals[0].hops]).toEqual([
      ["acd"],
      2n,
      2n,
    ]);
  });
});

describe("searches", () => {
  const prices = [9, 100, "20", 10, undefined].map((price, n) =>
    doc(`g${n}`, price ? { price } : {}),
  );

  test.each([
    [{}, ["g0,g1", "g2,g3", "g4"]],
    [{ reverse: true }, ["g4,g3", "g2,g1", "g0"]],
    [{ expression: "this.attributes.price >= 10" }, ["g1,g3", ""]],
    [{ sort: "attributes.price" }, ["g4,g0", "g3,g1", "g2"]],
    [{ sort: "attributes.price", reverse: true }, ["g2,g1", "g3,g0", "g4"]],
    [{ gtype: "*" }, ["z,g0", "g1,g2", "g3,g4"]],
    [{ gtype: "*", sort: "ref.gid" }, ["g0,g1", "g2,g3", "g4,z"]],
  ])("pages of %j neither overlap nor go on for ever", async (more, expected) => {
    const { db, seed } = await documentServer();
    await seed([...prices, { ref: ref("z", "a") }]);
    const pages = [];
    for (let seek = ""; pages.length === 0 || seek !== "";) {
      const page = await db.searchDocs({ ...all, limit: 2n, seek, ...more });
      pages.push(gids(page).join());
      seek = page.seekNext;
    }
    expect(pages).toEqual(expected);
  });

  test("aggregates cover one page and skip what is not a number", async () => {
    const { db, seed } = await documentServer();
    await seed(prices, [link("c", "g0", "g0", { attributes: { price: -2 } })]);
    const over = (filter, call = db.aggregateDocs) =>
      Promise.all(
        [0, 1, 2, 3, 4, 5].map(
          async (aggregate) => (await call({ filter, aggregate, field: "attributes.price" })).value,
        ),
      );
    expect(await over(all)).toEqual([5, 119, 119 / 3, 100, 9, 9000]);
    expect(await over({ ...all, seek: "g2", limit: 1n })).toEqual([1, 0, 0, 0, 0, 0]);
    expect(await over(links, db.aggregateConnections)).toEqual([1, -2, -2, -2, -2, -2]);
    const expression = "this.attributes.price == 9";
    expect((await db.existsDoc({ gtype: "t", expression })).value).toBe(true);
    expect((await db.existsDoc({ gtype: "t", expression, seek: "g1" })).value).toBe(false);
    expect((await db.existsConnection({ gtype: "x", expression: "this.directed" })).value).toBe(
      true,
    );
  });

  test("each kind of failure has its code", async () => {
    const { db, seed } = await documentServer();
    await seed([doc("a")]);
    expect((await db.hasDoc(ref("none", "unknown"))).value).toBe(false);
    const missing = [
      db.getDoc(ref("none")),
      db.editDoc(doc("none")),
      db.delDoc(ref("none")),
      db.delConnection(ref("none")),
      db.delDocs({ ...all, expression: "false" }),
      db.searchDocs({ ...all, gtype: "unknown" }),
      db.searchDocs({ ...all, index: "unknown" }),
      db.traverse({ root: ref("none"), ...walk }),
      db.connectionsTo({ ...links, docRef: ref("none") }),
    ].map(codeOf);
    const bad = [
      db.searchDocs({ ...all, expression: "this." }),
      db.existsDoc({ gtype: "t", expression: "nope" }),
      db.traverse({ root: ref("a"), ...walk, connectionExpression: "(" }),
      db.traverse({ root: ref("a"), ...walk, maxHops: 0n }),
      db.traverse(walk),
      db.searchDocs({ gtype: "t" }),
      db.searchDocs({ ...all, sort: "price" }),
      db.searchDocs({ ...all, sort: "attributes.price", seek: "a" }),
      db.aggregateDocs({}),
      db.aggregateDocs({ filter: all, aggregate: 9 }),
      db.editDocs({}),
      db.putDoc({}),
      db.createConnection({ ref: ref("c"), from: ref("a") }),
      db.broadcast({ channel: "c" }),
    ].map(codeOf);
    expect(await Promise.all(missing)).toEqual(missing.map(() => Code.NotFound));
    expect(await Promise.all(bad)).toEqual(bad.map(() => Code.InvalidArgument));
  });
});
