// The built client's documents, rules and channels against a real server process.
import { createConnectTransport } from "@connectrpc/connect-node";
import { createGrpcWebTransport } from "@connectrpc/connect-web";
import { connect, LanternError, UncertainWriteError } from "@lantern/client";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ROOT_EMAIL, startProvider } from "../support/openid-provider.js";
import { startServerProcess } from "../support/server-process.js";
import { relayTo } from "./relay.js";

let server;
let names = 0;
beforeAll(async () => void (server = await startServerProcess(["--port", "0"])), 120_000);
afterAll(() => server.stop("SIGKILL"));

const nodeTransport = () =>
  createConnectTransport({ baseUrl: `http://${server.address}`, httpVersion: "1.1" });
const fresh = () => `t${++names}`;
const gids = (records) => records.map(({ ref }) => ref.gid);
async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}
async function failure(call) {
  const error = await call.then(
    () => undefined,
    (error) => error,
  );
  expect(error).toBeInstanceOf(LanternError);
  return `${error.code}: ${error.message}`;
}

describe.each(["grpc", "connect", "grpc-web"])("over %s", (protocol) => {
  function open(address = server.address) {
    const db =
      protocol === "grpc-web"
        ? connect(createGrpcWebTransport({ baseUrl: `http://${address}` }), { timeout: "2m" })
        : connect(address, { protocol, timeout: "2m" });
    onTestFinished(() => db.close());
    return db;
  }
  async function priced(db, count) {
    const docs = db.docs(fresh());
    await docs.putMany(
      Array.from({ length: count }, (_, i) => ({ gid: `p${i}`, attributes: { price: 10 - i } })),
    );
    return docs;
  }

  test("a document is created, read, edited, replaced and deleted, as plain values", async () => {
    const db = open();
    const gtype = `a:%${fresh()}`;
    const docs = db.docs(gtype);
    const attributes = JSON.parse(
      '{"n": 1.5, "deep": {"list": [null, true, "é😀\\\\ud800"]}, "__proto__": 1}',
    );
    const made = await docs.create(attributes, { gid: "x" });
    expect(made).toStrictEqual({
      ref: { gtype, gid: "x" },
      key: `a%3A%25t${names}:x`,
      attributes: made.attributes,
      expiresAt: null,
    });
    expect(made.attributes.deep).toStrictEqual(attributes.deep);
    expect((await db.getVertex(made.key)).value.n).toBe(1.5);
    expect(await failure(docs.create({}, { gid: "x" }))).toMatch(/already exists/);
    expect((await docs.create({})).ref.gid).toMatch(/^\w{27}$/);
    expect((await docs.edit("x", { deep: null, no: undefined })).attributes).toMatchObject({
      n: 1.5,
      deep: null,
    });
    expect((await docs.put("x", { only: 1 })).attributes).toEqual({ only: 1 });
    expect([await docs.has("x"), await docs.delete("x"), await docs.delete("x")]).toEqual([
      true,
      true,
      false,
    ]);
    expect(await docs.get("x")).toBeUndefined();
    expect(await failure(docs.edit("x", {}))).toMatch(/^NOT_FOUND/);
    expect((await db.me()).ref).toStrictEqual({ gtype: "user", gid: "root" });
    expect((await db.gtypes()).docs).toContain(gtype);
  });

  test("an edit keeps, moves or clears the expiry", async () => {
    const docs = open().docs(fresh());
    const expiresAt = new Date("2999-01-02T03:04:05.678Z");
    const [own, shared] = await docs.createMany([{ gid: "a", expiresAt }, { gid: "b" }], {
      ttl: "1h",
    });
    expect(own.expiresAt).toEqual(expiresAt);
    expect(shared.expiresAt.getTime()).toBeLessThanOrEqual(Date.now() + 3_601_000);
    expect((await docs.edit("a", { n: 1 })).expiresAt).toEqual(expiresAt);
    expect((await docs.edit("a", {}, { expiresAt: null })).expiresAt).toBeNull();
    await docs.edit("b", {}, { expiresAt: 1 });
    expect(await docs.get("b")).toBeUndefined();
  });

  test("searches page, sort, aggregate and change what matches", async () => {
    const docs = await priced(open(), 7);
    const where = "this.attributes.price > 5";
    const first = await docs.search({ where, sort: "price", limit: 3 });
    const second = await docs.search({ where, sort: "price", limit: 3, cursor: first.cursor });
    expect([gids(first.items), gids(second.items), second.cursor]).toEqual([
      ["p4", "p3", "p2"],
      ["p1", "p0"],
      undefined,
    ]);
    expect(gids(await all(docs.scan({ pageSize: 2, limit: 5, reverse: true })))).toEqual([
      "p6",
      "p5",
      "p4",
      "p3",
      "p2",
    ]);
    expect(await all(docs.scan({ pageSize: 3 }))).toHaveLength(7);
    const folds = ["sum", "avg", "max", "min", "prod"].map((kind) =>
      docs.aggregate(kind, "price", { where }),
    );
    expect(await Promise.all([docs.count(), ...folds])).toEqual([7, 40, 8, 10, 6, 30240]);
    expect(await docs.editWhere(where, { dear: true })).toHaveLength(5);
    expect([await docs.deleteWhere("this.attributes.dear"), await docs.deleteWhere(where)]).toEqual(
      [true, false],
    );
    expect(await docs.count()).toBe(2);
  });

  test("a gtype that was never written is empty, but an unknown index is an error", async () => {
    const db = open();
    for (const none of [db.docs(fresh()), db.connections(fresh())]) {
      expect(
        await Promise.all([
          none.search(),
          none.count(),
          none.editWhere("true", {}),
          none.deleteWhere("true"),
          none.exists(),
        ]),
      ).toEqual([{ items: [], cursor: undefined }, 0, [], false, false]);
      expect(await failure(none.deleteWhere("true", { index: "nope" }))).toMatch(
        /^NOT_FOUND.*nope/,
      );
    }
  });

  test("connections are found from their ends, traversed, and seen by the graph", async () => {
    const db = open();
    const [docs, links] = [await priced(db, 3), db.connections(fresh())];
    const [a, b, c] = (await docs.search()).items;
    expect(
      await links.put({ gid: "ab", from: a, to: b.ref, directed: true, attributes: { weight: 2 } }),
    ).toStrictEqual({
      ref: links.ref("ab"),
      from: a.ref,
      to: b.ref,
      directed: true,
      attributes: { weight: 2 },
      expiresAt: null,
    });
    await links.create({ gid: "bc", from: b, to: c });
    expect(gids((await links.search({ from: b })).items)).toEqual(["bc"]);
    expect(gids(await all(links.scan({ to: b, pageSize: 1 })))).toEqual(["ab", "bc"]);
    expect((await db.getEdge(a.key, b.key, { label: links.gtype })).weight).toBe(2);
    const found = await docs.traverse("p0", {
      follow: `this.ref.gtype == '${links.gtype}'`,
      maxDepth: 5,
    });
    expect(found.at(-1)).toStrictEqual({ doc: c, path: [a.ref, b.ref], depth: 2, hops: 2 });
    expect(await failure(links.deleteWhere("true", { from: a }))).toMatch(/only for a search/);
    expect(
      await failure(
        links.createMany([
          { from: a, to: c },
          { from: a, to: docs.ref("none") },
        ]),
      ),
    ).toMatch(/item 1/);
    expect(await links.count()).toBe(2);
  });

  test("exists tests for a match, and connectWhere links each one to a document or the caller", async () => {
    const db = open();
    const [docs, links] = [await priced(db, 3), db.connections(fresh())];
    const [dear, { gtype }] = ["this.attributes.price > 8", links];
    const exists = (where) => docs.exists({ where });
    expect([await exists(dear), await exists("this.attributes.price > 10")]).toEqual([true, false]);
    const from = docs.ref("p2");
    const connection = { gtype, from, attributes: { weight: 3 }, directed: true };
    expect(await docs.connectWhere(dear, connection)).toMatchObject(
      ["p0", "p1"].map((gid) => ({ from, to: { gid }, attributes: { weight: 3 }, directed: true })),
    );
    expect(await docs.connectWhere(dear, { gtype }, { sort: "price", limit: 1 })).toMatchObject([
      { from: { gtype: "user", gid: "root" }, to: { gid: "p1" }, directed: false },
    ]);
    expect([await links.exists({ where: "!this.directed" }), await links.count()]).toEqual([
      true,
      3,
    ]);
    expect(await db.docs(fresh()).connectWhere("true", { gtype })).toEqual([]);
    expect(await failure(docs.connectWhere("", { gtype }))).toMatch(/where is empty/);
    expect(await failure(docs.connectWhere("true"))).toMatch(/connection must be an object/);
    expect(await failure(docs.connectWhere("true", { gtype, from: docs.ref("no") }))).toMatch(
      /^INVALID_ARGUMENT.*no such document/,
    );
  });

  test("rules are replaced as one, unless they changed meanwhile", async () => {
    const db = open();
    const docs = await priced(db, 3);
    const rule = { name: "dear", gtype: docs.gtype, expression: "this.attributes.price > 9" };
    const { version } = await db.rules();
    const rules = await db.setRules({
      version,
      indexes: [rule],
      constraints: [rule],
      labels: [{ label: "l", halfLifeMs: 5 }],
    });
    expect(rules.indexes).toStrictEqual([{ ...rule, targetDocs: true, targetConnections: false }]);
    expect(await db.setRules(rules)).toStrictEqual(await db.rules());
    expect(gids((await docs.search({ index: "dear" })).items)).toEqual(["p0"]);
    expect(await failure(docs.create({ price: 1 }))).toMatch(/^INVALID_ARGUMENT.*dear/);
    expect(await failure(db.setRules({ version, indexes: [] }))).toMatch(/^ABORTED/);
    expect(await failure(db.setRules({ index: [] }))).toMatch(/no field "index"/);
  });

  test("document and graph calls take effect in the order made, with their arguments as they were", async () => {
    const db = open();
    const docs = db.docs(fresh());
    const key = `${docs.gtype}:x`;
    const attributes = {};
    const seen = [];
    for (let n = 0; n < 15; n++) {
      attributes.n = n;
      const round = [
        db.putVertex(key, "plain"),
        docs.put("x", attributes),
        db.getVertex(key).then(({ value }) => value.n),
        docs.get("x").then((doc) => doc.attributes.n),
        docs.delete("x"),
      ];
      seen.push(Promise.all(round).then((answers) => answers.slice(2)));
    }
    await db.close();
    expect(await Promise.all(seen)).toEqual(seen.map((_, n) => [n, n, true]));
  });

  test("bad arguments reject, and what is given up in the queue is never sent", async () => {
    const docs = open().docs(fresh());
    const refusals = [
      [docs.put("x", { at: new Date() }), /"at" is an instance of Date/],
      [docs.put("x", { n: NaN }), /"n" is NaN/],
      [docs.put("x", { s: "\\\ud800" }), /well-formed/],
      [docs.put("x", []), /must be an object/],
      [docs.put("x", {}, { ttl: 5 }), /needs a unit/],
      [docs.get(7), /gid must be a string/],
      [docs.search({ limit: 0 }), /limit must be/],
      [docs.search({ where: "1 +" }), /expression/],
      [docs.aggregate("median", "n"), /one of sum/],
      [docs.deleteWhere(" "), /where is empty/],
      [docs.deleteWhere(), /where must be a string/],
    ].map(async ([call, problem]) =>
      expect(await failure(call)).toMatch(new RegExp(`^INVALID_ARGUMENT.*${problem.source}`)),
    );
    await Promise.all(refusals);
    const giveUp = new AbortController();
    const calls = [docs.put("a", {}), docs.put("b", {}, giveUp), docs.put("c", {})];
    giveUp.abort();
    expect((await Promise.allSettled(calls))[1].reason).toMatchObject({
      name: "LanternError",
      code: "CANCELLED",
    });
    expect(gids(await all(docs.scan()))).toEqual(["a", "c"]);
  });

  test("a subscription gets what later calls publish, filters, replays and closes", async () => {
    const db = open();
    const channel = fresh();
    void db.publish(channel, { n: 1 });
    const live = db.subscribe(channel, { where: "this.data.n != 2" });
    for (const n of [2, 3]) void db.publish(channel, { n });
    const { value } = await live.next();
    expect(value).toStrictEqual({
      channel,
      data: { n: 3 },
      user: { gtype: "user", gid: "root" },
      time: expect.any(Date),
      method: "/api.DatabaseService/Broadcast",
    });
    const stored = await all(db.subscribe(channel, { since: 0, until: value.time }));
    expect(stored.map(({ data }) => data.n)).toEqual([1, 2, 3]);
    expect(await failure(db.subscribe(channel, { where: "1 +" }).ready)).toMatch(
      /^INVALID_ARGUMENT/,
    );
    expect(await failure(all(db.subscribe("")))).toMatch(/^INVALID_ARGUMENT/);
    expect(await all(db.subscribe(channel, { signal: AbortSignal.abort() }))).toEqual([]);

    const changes = db.subscribe("state", { where: `this.data.ref.gtype == '${channel}'` });
    void db.docs(channel).put("x", { n: 4 });
    expect((await changes.next()).value.data.attributes).toEqual({ n: 4 });
    const waiting = [live.next(), changes.next()];
    await db.close();
    expect(await Promise.all(waiting)).toEqual(Array(2).fill({ done: true, value: undefined }));
  });

  test.skipIf(protocol === "grpc-web")(
    "a write whose answer is lost is not repeated, but a read is",
    async () => {
      const relay = await relayTo(server.port);
      const db = open(relay.address);
      const docs = db.docs(fresh());
      const messages = db.subscribe(fresh());
      await messages.ready;
      const loseAnswer = () => {
        relay.onAnswer = (chunk) => {
          if (!chunk.includes("marked")) return;
          relay.onAnswer = undefined;
          relay.cut();
        };
      };
      loseAnswer();
      await expect(docs.create({ marked: true })).rejects.toBeInstanceOf(UncertainWriteError);
      expect(await failure(messages.next())).toMatch(/^UNAVAILABLE/);
      expect(await docs.count()).toBe(1);
      loseAnswer();
      expect((await docs.search()).items).toHaveLength(1);
      expect(relay.onAnswer).toBeUndefined();
    },
  );
});

describe.each([
  ["grpc", () => connect(server.address, { timeout: "2m" })],
  ["connect", () => connect(server.address, { timeout: "2m", protocol: "connect" })],
  ["a Connect transport", () => connect(nodeTransport(), { timeout: "2m" })],
])("a seed over %s", (_, connectTo) => {
  function open() {
    const db = connectTo();
    onTestFinished(() => db.close());
    return db;
  }
  const numbered = (count) => Array.from({ length: count }, (_, n) => ({ gid: `${n}` }));

  test("stores every item, in its turn, and connects no user to it", async () => {
    const db = open();
    const [docs, links] = [db.docs(fresh()), db.connections(fresh())];
    async function* loops() {
      for (const { gid } of numbered(1001)) yield { gid, from: docs.ref("0"), to: docs.ref("1") };
    }
    const seeding = docs.seed(numbered(2), { ttl: "1h" });
    expect((await docs.get("1")).expiresAt).toBeInstanceOf(Date);
    expect([await seeding, await links.seed(loops()), await docs.seed([])]).toEqual([2, 1001, 0]);
    expect(await links.count()).toBe(1001);
    expect(await db.degree(`${docs.gtype}:0`)).toEqual({ in: 1, out: 1 });
  });

  test.each([
    ["the server", { gid: "a\nb" }],
    ["the client", { gid: "a", attributes: { n: NaN } }],
  ])("stores exactly the items before one that %s refuses", async (_, bad) => {
    const docs = open().docs(fresh());
    const items = numbered(1010).with(1004, bad);
    expect(await failure(docs.seed(items))).toMatch(/^INVALID_ARGUMENT: item 1004: /);
    expect(await docs.count()).toBe(1004);
  });
});

test("a seed says so if its transport cannot send a stream", async () => {
  const db = connect(createGrpcWebTransport({ baseUrl: `http://${server.address}` }));
  onTestFinished(() => db.close());
  expect(await failure(db.docs(fresh()).seed([{ gid: "a" }]))).toMatch(/^UNIMPLEMENTED.*address/);
  expect(await failure(db.docs(fresh()).seed("ab"))).toMatch(/^INVALID_ARGUMENT: items must be/);
});

test("with several addresses, a write is still sent once, and a closed subscription frees the server", async () => {
  const relays = [await relayTo(server.port), await relayTo(server.port)];
  const db = connect(
    relays.map(({ address }) => address),
    { timeout: "2m", failoverMs: 60_000 },
  );
  onTestFinished(() => db.close());
  const docs = db.docs(fresh());
  const openCalls = async () => (await db.serverInfo()).openCalls;
  const unread = db.subscribe(fresh());
  await unread.ready;
  await expect.poll(openCalls, { timeout: 30_000 }).toBe(2);
  unread.close();
  await expect.poll(openCalls, { timeout: 30_000 }).toBe(1);

  for (const relay of relays) relay.onAnswer = (chunk) => chunk.includes("marked") && relay.cut();
  await expect(docs.create({ marked: true })).rejects.toBeInstanceOf(UncertainWriteError);
  for (const relay of relays) {
    relay.onAnswer = undefined;
    relay.cut();
  }
  expect(await docs.count({ consistency: "strong" })).toBe(1);
});

test("heartbeats pass a response authorizer, and a denied message does not", async () => {
  const provider = await startProvider();
  onTestFinished(() => provider.close());
  const guarded = await startServerProcess(provider.serverFlags);
  onTestFinished(() => guarded.stop("SIGKILL"));
  const [root, ada] = [ROOT_EMAIL, "ada@example.com"].map((email) =>
    connect(guarded.address, { token: () => provider.tokenOf(email), timeout: "2m" }),
  );
  onTestFinished(() => Promise.all([root.close(), ada.close()]));
  const method = "/api.DatabaseService/Stream";
  await root.setRules({
    authorizers: [
      { name: "open", method, expression: "this.target.data.open", targetResponses: true },
    ],
  });
  const messages = ada.subscribe("news");
  await messages.ready;
  for (const open of [true, false]) await root.publish("news", { open });
  expect((await messages.next()).value).toMatchObject({
    data: { open: true },
    user: { gid: ROOT_EMAIL },
  });
  expect(await failure(messages.next())).toMatch(/^PERMISSION_DENIED/);
  expect((await ada.me()).key).toBe("user:ada@example.com");
}, 120_000);
