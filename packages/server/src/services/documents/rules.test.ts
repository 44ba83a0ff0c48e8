import { Code } from "@connectrpc/connect";
import { LanternError } from "@lantern/core";
import { expect, test } from "vitest";
import {
  collect,
  doc,
  documentServer,
  gids,
  link,
  ref,
  rule,
  streamOf,
} from "../../test-support/document-server.js";
import { heldJournal } from "../../test-support/held-journal.js";
import { failureOf, START_MS, until } from "../../test-support/test-server.js";

const names = (rules) => rules.map(({ name }) => name);

test("a Set call replaces its whole list, ignores blank entries and keeps every field", async () => {
  const { db } = await documentServer();
  const expression = "true";
  await db.setConstraints({ constraints: [rule("old", { expression })] });
  await db.setConstraints({
    constraints: [rule("a", { expression }), rule("b", { expression, gtype: "s" }), {}],
  });
  const authorizer = {
    name: "a",
    method: "/api.DatabaseService/GetDoc",
    expression,
    targetResponses: true,
  };
  await db.setAuthorizers({ authorizers: [authorizer] });
  await db.createDoc(doc("a"));
  const schema = await db.getSchema({});
  expect(names(schema.constraints.constraints)).toEqual(["b", "a"]);
  expect(schema).toMatchObject({
    authorizers: { authorizers: [authorizer] },
    docTypes: ["t", "user"],
    connectionTypes: ["created", "created_by"],
  });
});

test("a rule that cannot run is refused, and nothing is stored", async () => {
  const { db, rules } = await documentServer();
  const before = await rules.getRules({});
  const good = rule("good", { expression: "true" });
  for (const [call, problem] of [
    [() => db.setIndexes({ indexes: [good, rule("bad", { expression: "1 +" })] }), 'index "bad"'],
    [() => db.setIndexes({ indexes: [rule("bad", { expression: "now() > 1" })] }), "now()"],
    [() => db.setIndexes({ indexes: [good, good] }), 'named "good"'],
    [() => db.setConstraints({ constraints: [rule("bad", {})] }), "is empty"],
    [() => db.setTriggers({ triggers: [rule("bad", { trigger: "x => {}" })] }), "condition of"],
    [() => db.setAuthorizers({ authorizers: [{ name: "bad", expression: "true" }] }), "method"],
    [
      () => rules.setRules({ indexes: { indexes: [good] }, labels: { labels: [{ label: "x" }] } }),
      "half-life",
    ],
  ]) {
    expect(await failureOf(call())).toEqual([
      Code.InvalidArgument,
      expect.stringContaining(problem),
    ]);
  }
  expect(await rules.getRules({})).toEqual(before);
});

test("only an admin sets rules, and only a writer writes", async () => {
  const [reader, writer] = ["r", "w"].map((letter) => letter.repeat(20));
  const { db, rules } = await documentServer({ readTokens: [reader], writeTokens: [writer] });
  const as = (token) => ({ headers: { authorization: `Bearer ${token}` } });
  const calls = [
    db.setAuthorizers,
    db.setIndexes,
    db.setConstraints,
    db.setTriggers,
    rules.setRules,
  ];
  for (const call of calls)
    expect((await failureOf(call({}, as(writer))))[0]).toBe(Code.PermissionDenied);
  expect((await failureOf(db.putDoc(doc("a"), as(reader))))[0]).toBe(Code.PermissionDenied);
  await db.putDoc(doc("a"), as(writer));
  expect((await db.hasDoc(ref("a"), as(reader))).value).toBe(true);
});

test("the rules and half-lives change as one, unless any changed meanwhile", async () => {
  const { rules, graph } = await documentServer();
  const { version } = await rules.getRules({});
  await graph.setHalfLife({ label: "old", halfLifeMs: 5 });
  const change = {
    indexes: { indexes: [rule("all", { expression: "true" })] },
    labels: { labels: [{ label: "new", halfLifeMs: 7 }] },
  };
  expect((await failureOf(rules.setRules({ ...change, version })))[0]).toBe(Code.Aborted);
  const after = await rules.setRules({ ...change, version: (await rules.getRules({})).version });
  expect(after).toMatchObject(change);
  expect(await rules.getRules({})).toEqual(after);
  expect((await graph.listHalfLives({})).halfLives).toMatchObject(change.labels.labels);
});

test("an index takes in what was there, and lets go of what stops matching", async () => {
  const { db, seed } = await documentServer();
  await seed([doc("a", { price: 101 }), doc("b", { price: 5 }), doc("c")]);
  await db.setIndexes({
    indexes: [rule("dear", { expression: "int(this.attributes.price) > 100" })],
  });
  const dear = async () =>
    gids(await db.searchDocs({ gtype: "ignored", index: "dear", limit: 9n }));
  expect(await dear()).toEqual(["a"]);
  await db.putDocs({ docs: [doc("a", { price: 1 }), doc("b", { price: 500 })] });
  expect(await dear()).toEqual(["b"]);
  await db.setIndexes({ indexes: [rule("dear", { expression: "this.attributes.price < 100" })] });
  expect(await dear()).toEqual(["a"]);
});

test("triggers run in order of name on every write, and constraints see their work", async () => {
  const { db, seed } = await documentServer();
  const both = { targetConnections: true };
  await db.setTriggers({
    triggers: [
      rule("2", { ...both, gtype: "*", trigger: "true => {'log': this.attributes.log + ' => 2'}" }),
      rule("1", { trigger: "{'log': '1'}" }),
      rule("3", { ...both, gtype: "x", expression: "this.directed", trigger: "{'at': now()}" }),
    ],
  });
  await db.setConstraints({
    constraints: [rule("logged", { expression: "this.attributes.log == '1 => 2'" })],
  });
  await seed([doc("a")], [link("c", "a", "a")]);
  expect((await db.getDoc(ref("a"))).attributes).toEqual({ log: "1 => 2" });
  expect((await db.getConnection(ref("c", "x"))).attributes).toEqual({ at: START_MS / 1000 });
  await db.setTriggers({});
  expect(await failureOf(db.editDoc(doc("a", { log: 0 })))).toEqual([
    Code.InvalidArgument,
    'the document "t"/"a" breaks the constraint "logged"',
  ]);
});

test("a write whose answer or change a guard denies leaves nothing, and tells nobody", async () => {
  const { db, context, graph, listen } = await documentServer();
  const events = await listen({ channel: "state" });
  const denyIf = (isDenied) => {
    if (isDenied) throw new LanternError("PERMISSION_DENIED", "no");
  };
  context.pipeline.addGuard({
    checkRequest() {},
    checkAnswer: (_, answer) => denyIf(answer.attributes?.secret),
    checkChange: (_, { after }) => denyIf(after.ref.gid === "locked"),
  });
  const secret = doc("a", { secret: true });
  for (const call of [
    () => db.createDoc(secret),
    () => collect(db.pushDocConstructors(streamOf([secret]))),
    () => db.seedDocs(streamOf([doc("locked")])),
  ]) {
    expect((await failureOf(call()))[0]).toBe(Code.PermissionDenied);
  }
  expect((await graph.getStats({})).vertices).toBe(0);
  await db.seedDocs(streamOf([doc("b")]));
  await until(() => expect(events).toMatchObject([{ data: { ref: ref("b") } }]));
});

test("a graph write that a new document overtakes in the journal is refused whole", async () => {
  const journal = heldJournal();
  const { db, graph, listen } = await documentServer({}, { journal: journal.create });
  const events = await listen({ channel: "state" });
  const queued = (count) => until(() => expect(journal.waiting.length).toBe(count));
  const creating = db.createDoc(doc("a", { n: 1 }));
  await queued(1);
  const putting = failureOf(graph.putVertices({ vertices: [{ key: "plain" }, { key: "t:a" }] }));
  const edge = { tail: "user:root", head: "t:a", label: "created" };
  const batch = graph.batch({
    calls: [edge, { ...edge, label: "" }].map((value) => ({ request: { case: "addEdge", value } })),
  });
  await queued(3);
  expect(events).toEqual([]);
  for (const entry of journal.waiting.splice(0)) entry.apply();
  await creating;
  expect((await putting)[0]).toBe(Code.FailedPrecondition);
  expect((await batch).results.map(({ response }) => response.value)).toMatchObject([
    { code: Code.FailedPrecondition },
    { weight: 1 },
  ]);
  expect((await graph.getVertex({ key: "plain" })).vertex).toBeUndefined();
  expect((await graph.getEdge(edge)).edge.weight).toBe(1);
});

test("documents count against the heap's limit, and can still be deleted at it", async () => {
  const { db, context } = await documentServer({ maxMemory: Number.MAX_SAFE_INTEGER });
  await db.putDoc(doc("a"));
  context.store.graph.documents.connections.usedBytes += 2 ** 40;
  for (const call of [() => db.putDoc(doc("b")), () => db.broadcast({ channel: "c", data: {} })]) {
    expect(await failureOf(call())).toEqual([
      Code.ResourceExhausted,
      expect.stringContaining("max-old-space-size"),
    ]);
  }
  await db.delDoc(ref("a"));
});
