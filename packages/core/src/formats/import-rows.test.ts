import { expect, test } from "vitest";
import { Lantern } from "../embedded/lantern.js";
import { exportRows, importRows, readRows, writeRows } from "./index.js";
import { BATCH_ROWS } from "./limits.js";
import { contentsOf, newStore, read, storeOf } from "./test-support/read.js";

test("rows add to what a store has, or replace it", async () => {
  const store = await storeOf("a,b,1\na,b,2\n");
  expect((await storeOf("a,b,4\n", {}, store)).getEdge("a", "b").weight).toBe(7);
  expect((await storeOf("a,b,4\n", { mode: "put" }, store)).getEdge("a", "b").weight).toBe(4);
});

test("a vertex that is only named keeps the value that it has", async () => {
  const store = newStore();
  store.putVertex("a", "kept");
  await storeOf("digraph { a -> b; c }", {}, store);
  expect(store.getVertices(["a", "c"]).map(({ value }) => value)).toEqual(["kept", null]);
});

test("an implied vertex that another tool gave a value is a real one", async () => {
  const store = await storeOf("digraph { a [implied=true, colour=red] }");
  expect(store.getVertex("a")).toMatchObject({ value: { colour: "red" }, implied: false });
});

test("an expired row deletes nothing, and an expired vertex takes its edges along", async () => {
  const store = await storeOf("a,b,5\n");
  const text = [
    '{"key":"gone","expires":"2001-01-01"}',
    '{"tail":"a","head":"b","expires":"2001-01-01"}',
    '{"tail":"a","head":"gone"}',
  ].join("\n");
  for (const resumeAfter of [0, 1]) await storeOf(text, { mode: "put", resumeAfter }, store);
  expect((await contentsOf(store)).edges).toMatchObject([{ head: "b", weight: 5 }]);
});

test("a copy keeps separate deadlines and fading, however often it is put", async () => {
  let nowMs = Date.now();
  const [store, copy] = [0, 1].map(() => new Lantern({ clock: () => nowMs, autoSweep: false }));
  store.setHalfLife("seen", "10d");
  store.addEdge("a", "b", { weight: 1, ttl: "1d" });
  store.addEdge("a", "b", { weight: 2, ttl: "never" });
  store.addEdge("a", "b", { weight: 8, label: "seen" });
  let text = "";
  for await (const chunk of writeRows(exportRows(store), "jsonl")) text += chunk;
  for (let times = 0; times < 2; times++) await storeOf(text, { mode: "put" }, copy);
  expect(copy.getEdge("a", "b").weight).toBe(3);
  nowMs += 20 * 86_400_000;
  expect(copy.getEdge("a", "b").weight).toBe(2);
  expect(copy.getEdge("a", "b", { label: "seen" }).weight).toBeCloseTo(2, 2);
});

test("a stopped import resumes with no row lost or counted twice", async () => {
  const rowCount = 2 * BATCH_ROWS + 5;
  const text = `tail,head\n${"a,b\n".repeat(rowCount)}`;
  const [store, stop] = [newStore(), new AbortController()];
  let resumeAfter;
  const onProgress = ({ rowsRead }) => {
    resumeAfter = rowsRead;
    stop.abort(new Error("stopped"));
  };
  const rows = readRows(text, { undirected: true });
  await expect(importRows(store, rows, { signal: stop.signal, onProgress })).rejects.toThrow(
    "stopped",
  );
  expect(store.getEdge("b", "a").weight).toBe(resumeAfter);
  expect(resumeAfter).toBeLessThan(rowCount);
  await storeOf(text, { undirected: true, resumeAfter }, store);
  expect(store.getEdge("b", "a").weight).toBe(rowCount);
});

test("a resumed import reads numbers as the first did, and does not blame old rows", async () => {
  const text = `${"a\tb\t1\n".repeat(20_000)}a\tb\t1,5\na\tb\tbad\na\tc\t1.234\n`;
  expect((await read(text, { resumeAfter: 20_002 })).pairs).toEqual(["a>c 1234"]);
});

test.each(["a,b,1\n", '{"tail":"a","head":"b"}\n'])(
  "an endless stream of %j is read as it comes",
  async (row) => {
    const chunk = Buffer.from(row.repeat(1000));
    let [chunks, isClosed] = [0, false];
    function* endless() {
      try {
        for (; ; chunks++) yield chunk;
      } finally {
        isClosed = true;
      }
    }
    for await (const batch of readRows(endless())) if (batch.rowsRead > BATCH_ROWS) break;
    expect(chunks * 1000).toBeLessThan(3 * BATCH_ROWS);
    expect(isClosed).toBe(true);
  },
);

test.each([
  [{ prefix: "u:" }, ["u:1", "u:2"], ["u:1>m:1", "u:2>u:1"]],
  [{ labels: ["saw"] }, ["m:1", "u:1"], ["u:1>m:1"]],
  [{ labels: [""], only: "edges" }, [], ["m:1>m:2"]],
])("an export of %j", async (options, keys, pairs) => {
  const store = await storeOf("tail,head,label\nu:1,m:1,saw\nu:2,u:1,knows\nm:1,m:2,");
  const { vertices, edges } = await contentsOf(store, options);
  expect(vertices.map(({ key }) => key)).toEqual(keys);
  expect(edges.map(({ tail, head }) => `${tail}>${head}`)).toEqual(pairs);
});
