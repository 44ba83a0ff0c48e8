import { Store } from "@lantern/core/internal/engine";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf, contentsOf, histories, play, storeAt } from "../test-support/histories.js";
import { ChunkWriter, END, HEADER, MAGIC, readChunks, RECORDS } from "./chunks.js";
import { digestOf } from "./digest.js";
import { loadSnapshot } from "./load-snapshot.js";
import { SECTIONS } from "./sections.js";
import { Snapshot } from "./snapshot.js";

async function reloaded(bytes) {
  const store = storeAt();
  store.adopt((await loadSnapshot([bytes])).state);
  return store;
}

test("a snapshot is of its first instant, whatever is written and swept meanwhile", async () => {
  const property = fc.asyncProperty(histories, histories, async (before, after) => {
    const store = play(storeAt(), before);
    const expected = { contents: contentsOf(store), digest: await digestOf(store) };
    const snapshots = [new Snapshot(store, 7), new Snapshot(store, 7)];
    const digest = digestOf(store);
    play(store, after).sweep(Infinity);
    expect(await digest).toBe(expected.digest);
    for (const snapshot of snapshots) {
      const copy = await reloaded(await bytesOf(snapshot));
      expect({ contents: contentsOf(copy), digest: await digestOf(copy) }).toEqual(expected);
      play(copy, after);
      expect(contentsOf(copy)).toEqual(contentsOf(store));
      expect(await digestOf(copy)).toBe(await digestOf(store));
    }
    expect(store.graph.hooks.barrier).toBeUndefined();
  });
  await fc.assert(property, { numRuns: 100 });
});

test("writes between the slices of a large snapshot do not show in it", async () => {
  const store = storeAt();
  const write = (commands) => store.apply({ timeMs: store.graph.timeMs + 1, commands });
  const add = (n) => {
    const edge = { tail: `v${n % 97}`, head: `v${n % 9973}`, label: n % 3 ? "" : `l${n % 5}` };
    return store.plan.writeEdge("addEdge", { ...edge, weight: n, ttlMs: 20 + (n % 70) });
  };
  write(Array.from({ length: 40_000 }, (_, n) => add(n)));
  const expected = await digestOf(store);
  const snapshot = new Snapshot(store, 1);
  const pieces = [];
  for await (const piece of snapshot.bytes()) {
    const round = pieces.push(piece);
    write([store.plan.deleteVertices([`v${round}`, `v${9000 - round}`])]);
    for (let n = 0; n < 10; n++) write(Array.from({ length: 50 }, (_, m) => add(round * n * m)));
  }
  snapshot.close();
  expect(pieces.length).toBeGreaterThan(6);
  expect(await digestOf(await reloaded(Buffer.concat(pieces)))).toBe(expected);
});

test("edges between busy vertices are found, counted and freed after a load", async () => {
  const store = storeAt();
  const edges = Array.from({ length: 3000 }, (_, n) => {
    return { tail: `v${n % 41}`, head: `v${n % 53}`, label: n % 7 ? "" : "rare" };
  });
  const write = (to, plan) => to.apply({ timeMs: 1000, commands: edges.map(plan) });
  const add = (edge) => store.plan.writeEdge("addEdge", edge);
  write(store, add);
  const copy = await reloaded(await bytesOf(new Snapshot(store, 1)));
  expect(copy.graph.edges.adjacency.index.count).toBe(store.graph.edges.adjacency.index.count);
  for (const each of [store, copy]) write(each, add);
  expect(contentsOf(copy)).toEqual(contentsOf(store));
  write(copy, (edge) => store.plan.deleteEdge(edge));
  expect([copy.graph.edgeTable.count, copy.graph.lists.blocks.usedBytes]).toEqual([0, 0]);
});

test("the digest ignores the sweep, and tells different states apart", async () => {
  const property = fc.asyncProperty(histories, async (history) => {
    const swept = play(storeAt(), history);
    const unswept = play(storeAt({ sweepOnWrite: false }), history);
    swept.sweep(Infinity);
    const digest = await digestOf(swept);
    expect(await digestOf(unswept)).toBe(digest);
    const command = swept.plan.writeEdge("addEdge", { tail: "a", head: "b", label: "" });
    swept.apply({ timeMs: 0, commands: [command] });
    expect(await digestOf(swept)).not.toBe(digest);
  });
  await fc.assert(property, { numRuns: 100 });
});

const [sample] = fc.sample(histories, { seed: 5, numRuns: 20 }).sort((a, b) => b.length - a.length);
const sampleBytes = await bytesOf(new Snapshot(play(storeAt(), sample), 1));

test("it loads from pieces of any size", async () => {
  const { state } = await loadSnapshot([...sampleBytes].map((byte) => Uint8Array.of(byte)));
  expect(await digestOf(state)).toBe(await digestOf(play(storeAt(), sample)));
});

test("every cut, every flipped bit and any addition is found", async () => {
  const damaged = [Buffer.concat([sampleBytes, Buffer.of(0)])];
  for (let at = 0; at < sampleBytes.length; at++) {
    const flipped = Buffer.from(sampleBytes);
    flipped[at] ^= 1 << (at % 8);
    damaged.push(flipped, sampleBytes.subarray(0, at));
  }
  for (const bytes of damaged) {
    await expect(loadSnapshot([bytes])).rejects.toMatchObject({ code: "DATA_LOSS" });
  }
});

/** The sample with its chunks changed, and checksums that are right all the same. */
async function resealed(change) {
  const chunks = [];
  for await (const { type, payload } of readChunks([sampleBytes])) {
    chunks.push({ type, payload: Buffer.from(payload) });
  }
  change(chunks);
  const writer = new ChunkWriter();
  const all = [...chunks, { type: END, payload: Buffer.of() }];
  return Buffer.concat([MAGIC, ...all.map(({ type, payload }) => writer.frame(type, payload))]);
}

test("wrong bytes under a right checksum are refused, or give a graph that works", async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = await resealed((chunks) => {
      for (const [chunk, at, byte] of changes) {
        const { payload } = chunks[chunk % 3 ? 2 : chunk % chunks.length];
        payload[at % payload.length] = byte;
      }
    });
    const store = await reloaded(bytes).catch((error) => {
      expect(error.code).toMatch(/^(DATA_LOSS|FAILED_PRECONDITION)$/);
    });
    if (!store) return;
    const { vertices } = contentsOf(store);
    const commands = [{ kind: "deleteVertices", keys: vertices.map(({ key }) => key) }];
    store.apply({ timeMs: 0, commands });
    store.sweep(Infinity);
    expect(store.graph.usedBytes).toBe(0);
  });
  await fc.assert(property, { numRuns: 1000 });
});

test("what a newer version wrote is named, and never passed over", async () => {
  const future = (name, version) => ({
    name,
    version,
    capture: (_, sink) => ({ step: () => (sink.writer.uint32(1), sink.endRecord(), false) }),
  });
  const newerHeader = resealed(([header]) => {
    expect(header.type).toBe(HEADER);
    header.payload[0] = 2;
  });
  for (const [bytes, what] of [
    [newerHeader, "format version 2"],
    [bytesOf(new Snapshot(new Store(), 0, [...SECTIONS, future("x", 1)])), 'the section "x"'],
    [bytesOf(new Snapshot(new Store(), 0, [future("graph", 9)])), "version 9 of the section"],
  ]) {
    const message = expect.stringContaining(what);
    await expect(loadSnapshot([await bytes])).rejects.toMatchObject({
      code: "FAILED_PRECONDITION",
      message,
    });
  }
});

test("an edge that is there twice is refused", async () => {
  const vertex = [1, 1, 97, 0, 3];
  const edge = [4, 0, 0, 3, 1, 1];
  const bytes = (records) =>
    resealed((chunks) => {
      chunks[0].payload.fill(0, 1);
      chunks.splice(2, Infinity, { type: RECORDS, payload: Buffer.from(records) });
    });
  expect(
    (await loadSnapshot([await bytes([...vertex, ...edge])])).state.graph.edgeTable.count,
  ).toBe(1);
  await expect(loadSnapshot([await bytes([...vertex, ...edge, ...edge])])).rejects.toThrow(
    'an edge from "a" is repeated',
  );
});
