import { expect, test } from "vitest";
import { expectFailure, expectInvalid } from "./answers.js";
import { after, throughEachDoor } from "./doors.js";

async function take(watch, count) {
  const changes = [];
  while (changes.length < count) changes.push((await watch.next()).value);
  return changes;
}

const brief = (changes) =>
  changes
    .map(({ kind, vertex, edge }) => `${kind} ${vertex?.key ?? `${edge.tail}>${edge.head}`}`)
    .join(", ");
const starting = async (db, options) => (await db.watch(options)).ready;

throughEachDoor("watch", (open) => {
  test("reports each write made after the call, and none before", async () => {
    const { db } = await open();
    const before = db.putVertex("before", 0);
    const opening = db.watch();
    await Promise.all([
      before,
      db.putVertex("a", { n: 1 }, { ttl: "1s" }),
      db.addEdge("a", "b", { ttl: "never" }),
    ]);
    await db.addEdge("a", "b", { weight: 2 });
    await db.renewVertex("a", { ttl: "2s" });
    await db.deleteEdge("a", "b");
    await db.deleteEdge("a", "b");
    await db.deleteVertex("a");
    const changes = await take(await opening, 6);
    expect(brief(changes)).toBe("put a, add a>b, add a>b, renew a, delete a>b, delete a");
    const header = (sequence) => ({
      sequence,
      cursor: expect.stringMatching(`:${sequence}$`),
      time: after(0),
    });
    const vertex = {
      key: "a",
      value: { n: 1 },
      type: "json",
      expiresAt: after(1000),
      implied: false,
    };
    const edge = { tail: "a", head: "b", label: "", weight: 3, expiresAt: null };
    expect(changes[0]).toStrictEqual({ kind: "put", ...header(1), vertex });
    expect(changes[2]).toStrictEqual({ kind: "add", ...header(3), edge, added: 2 });
    expect(changes[4]).toStrictEqual({ kind: "delete", ...header(5), edge });
  });

  test("an expiry comes by itself, with the last value", async () => {
    const { db, moveTo } = await open();
    await db.putVertex("session", 2n ** 62n, { ttl: "1s" });
    const watch = await db.watch({ kinds: ["expire"] });
    await watch.ready;
    moveTo(1000);
    expect(await take(watch, 1)).toMatchObject([
      { kind: "expire", vertex: { key: "session", value: 2n ** 62n, expiresAt: after(1000) } },
    ]);
  });

  test("filters by prefix, label, kind and subject", async () => {
    const { db } = await open();
    const filters = [
      { prefix: "u" },
      { labels: ["paid"] },
      { kinds: ["add", "delete"] },
      { only: "vertices" },
    ];
    const watches = await Promise.all(filters.map((filter) => db.watch(filter)));
    await db.putVertex("x", 1);
    await db.putEdge("x", "u1");
    await db.addEdge("x", "y", { label: "paid" });
    await db.putVertex("u1", 1);
    await db.deleteEdge("x", "y", { label: "paid" });
    const seen = await Promise.all(watches.map(async (watch) => brief(await take(watch, 2))));
    expect(seen).toEqual([
      "put x>u1, put u1",
      "add x>y, delete x>y",
      "add x>y, delete x>y",
      "put x, put u1",
    ]);
  });

  test("resumes from a cursor, or says why it cannot", async () => {
    const { db } = await open({ maxHistoryEvents: 3 });
    const watch = await db.watch();
    await watch.ready;
    const start = watch.cursor;
    await db.putVertices([{ key: "a" }, { key: "b" }]);
    await take(watch, 1);
    watch.close();
    await db.putVertices([{ key: "c" }, { key: "d" }]);
    expect(brief(await take(await db.watch({ after: watch.cursor }), 3))).toBe(
      "put b, put c, put d",
    );
    await expectFailure(starting(db, { after: start }), "OUT_OF_RANGE", "maxHistoryEvents");
    await expectFailure(starting(db, { after: `${start}9` }), "OUT_OF_RANGE", "no such change");
    const other = await open();
    await starting(other.db);
    await expectFailure(starting(other.db, { after: start }), "OUT_OF_RANGE", "another server");
  });

  test("a watcher that falls behind is told", async () => {
    const { db } = await open({ maxHistoryEvents: 10 });
    const watch = await db.watch();
    await watch.ready;
    await db.putVertices(Array.from({ length: 50 }, (_, n) => ({ key: `k${n}` })));
    await expectFailure(watch.next(), "RESOURCE_EXHAUSTED", "fell behind");
  });

  test("a signal, a close or closing the store ends a read that is waiting", async () => {
    const { db } = await open();
    const controller = new AbortController();
    const watches = [
      await db.watch({ signal: controller.signal }),
      await db.watch(),
      await db.watch(),
    ];
    await Promise.all(watches.map(({ ready }) => ready));
    const reads = watches.map((watch) => watch.next());
    const done = { done: true, value: undefined };
    controller.abort();
    await watches[1].return();
    expect(await Promise.all(reads.slice(0, 2))).toEqual([done, done]);
    expect(await (await db.watch({ signal: controller.signal })).next()).toEqual(done);
    await db.close();
    expect(await reads[2]).toEqual(done);
  });

  test("refuses bad options, and one watch too many", async () => {
    const { db } = await open({ maxWatchers: 1 });
    await expectInvalid(starting(db, { kinds: ["moved"] }), "kinds");
    await expectInvalid(starting(db, { after: "17" }), "cursor");
    await expectInvalid(starting(db, { only: "vertices", labels: ["x"] }), "labels");
    await starting(db);
    await expectFailure(starting(db), "RESOURCE_EXHAUSTED", "maxWatchers");
  });
});
