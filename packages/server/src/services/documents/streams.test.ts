import { timestampFromMs } from "@bufbuild/protobuf/wkt";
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
  streamOf,
} from "../../test-support/document-server.js";
import { heldJournal } from "../../test-support/held-journal.js";
import { failureOf, START_MS, until } from "../../test-support/test-server.js";
import { writeInGroups } from "./write-in-groups.js";

const at = (offsetMs) => timestampFromMs(START_MS + offsetMs);
const numbers = (messages) => messages.map(({ data }) => data.n);

test("state tells of each record written or deleted, whole, with who and how", async () => {
  const { db, listen, seed } = await documentServer();
  await seed([doc("a"), doc("b")]);
  const events = await listen({ channel: "state" });
  const filtered = await listen({
    channel: "state",
    expression: "this.data.from.gid == 'a' && this.user.gid == 'root'",
  });
  await db.createConnection(link("c", "a", "b", { attributes: { n: 1 } }));
  await db.delDoc(ref("b"));
  await until(() => expect([events.length, filtered.length]).toEqual([3, 1]));
  expect(events.map(({ data, method }) => [data, method])).toEqual([
    [link("c", "a", "b", { attributes: { n: 1 } }), "/api.DatabaseService/CreateConnection"],
    [ref("c", "x"), "/api.DatabaseService/DelDoc"],
    [ref("b"), "/api.DatabaseService/DelDoc"],
  ]);
  expect(events[0]).toMatchObject({
    channel: "state",
    user: ref("root", "user"),
    timestamp: at(0),
  });
  expect((await failureOf(db.broadcast({ channel: "state", data: {} })))[0]).toBe(
    Code.PermissionDenied,
  );
});

test("a stream replays from min to max, then goes live or ends", async () => {
  const { db, clock, listen, context } = await documentServer();
  const send = async (n) => {
    await db.broadcast({ channel: "c", data: { n } });
    await db.broadcast({ channel: "other", data: { n } });
    clock.nowMs += 10;
  };
  for (const n of [0, 1, 2, 3]) await send(n);
  expect(numbers(await collect(db.stream({ channel: "c", min: at(10), max: at(20) })))).toEqual([
    1, 2,
  ]);
  expect(await collect(db.stream({ channel: "empty", min: at(0), max: at(20) }))).toEqual([]);
  const expression =
    "this.timestamp > timestamp('2030-01-01T00:00:00.015Z') && this.method.endsWith('Broadcast')";
  const [replayed, live] = [
    await listen({ channel: "c", min: at(0), expression }),
    await listen({ channel: "c" }),
  ];
  const bounded = collect(db.stream({ channel: "c", max: at(45) }));
  await until(() => expect(context.documents.opened.subscriberCount("c")).toBe(3));
  await send(4);
  expect(numbers(await bounded)).toEqual([4]);
  await until(() => expect([numbers(replayed), numbers(live)]).toEqual([[2, 3, 4], [4]]));
  expect((await failureOf(collect(db.stream({ channel: "c", expression: "(" }))))[0]).toBe(
    Code.InvalidArgument,
  );
});

test("a subscriber that leaves is forgotten", async () => {
  const { db, context, quiet } = await documentServer();
  const documents = await context.documents.open();
  const controller = new AbortController();
  const reading = failureOf(collect(db.stream({ channel: "c" }, controller)));
  await until(() => expect(documents.subscriberCount("c")).toBe(1));
  controller.abort();
  await Promise.all([reading, quiet()]);
  expect(documents.subscriberCount("c")).toBe(0);
});

test("push echoes each item, and both push and seed end well or say what failed", async () => {
  const { db } = await documentServer();
  expect(
    gids({ docs: await collect(db.pushDocConstructors(streamOf([doc("a"), doc("b")]))) }),
  ).toEqual(["a", "b"]);
  expect(
    await collect(db.pushConnectionConstructors(streamOf([link("1", "a", "b")]))),
  ).toMatchObject([link("1", "a", "b")]);
  expect((await failureOf(collect(db.pushDocConstructors(streamOf([doc("a")])))))[1]).toContain(
    "already exists",
  );
  const links = ["2", "3", "4", "5", "6"].map((gid) => link(gid, "a", gid === "5" ? "none" : "b"));
  expect(await failureOf(db.seedConnections(streamOf(links)))).toEqual([
    Code.InvalidArgument,
    expect.stringMatching(/^item 3: cannot/),
  ]);
  expect(gids(await db.searchConnections({ gtype: "x", limit: 9n }))).toEqual(["1", "2", "3", "4"]);
});

test("a journal's refusal reaches a seed and a bulk delete", async () => {
  const journal = heldJournal();
  const { db } = await documentServer({}, { journal: journal.create });
  const settle = async (call, how) => {
    await until(() => expect(journal.waiting.length).toBe(1));
    journal.waiting.pop()[how](new LanternError("UNAVAILABLE", "the disk is away"));
    return call;
  };
  await settle(db.putDoc(doc("a")), "apply");
  for (const call of [
    () => db.seedDocs(streamOf([doc("b")])),
    () => db.delDocs({ gtype: "t", limit: 9n }),
  ]) {
    expect(await settle(failureOf(call()), "refuse")).toEqual([
      Code.Unavailable,
      expect.stringContaining("the disk is away"),
    ]);
  }
});

test("seeded items share writes, and a failure does not wait for another item", async () => {
  const sizes = [];
  const slowly = (group) =>
    new Promise((resolve) => setImmediate(() => resolve(sizes.push(group.length))));
  await writeInGroups(streamOf(Array(600).fill({})), slowly);
  expect([sizes.reduce((sum, size) => sum + size), Math.max(...sizes)]).toEqual([600, 256]);
  const stalled = (async function* () {
    yield {};
    await new Promise(() => {});
  })();
  await expect(writeInGroups(stalled, () => Promise.reject(new Error("no")))).rejects.toThrow("no");
});
