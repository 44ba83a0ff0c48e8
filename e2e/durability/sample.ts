// Writes that use every kind of command and value of format version 1, and what they must leave.
// Fixtures hold what these wrote, so add a new sample for a new format and leave this one alone.
import { PreciseDate } from "@lantern/client";
import { expect } from "vitest";

export const SAMPLE_MS = Date.UTC(2030, 0, 1);

const VALUES = [
  ["null", null],
  ["true", true],
  ["false", false],
  ["__proto__", "a\u0000b 🏮"],
  ["float64", -0.1],
  ["bytes", Uint8Array.of(0, 255)],
  ["json", { list: [1, "two"] }],
  ["float32", 1.5, "float32"],
  ["int32", -7, "int32"],
  ["uint32", 2 ** 32 - 1, "uint32"],
  ["int64", -(2n ** 63n), "int64"],
  ["uint64", 2n ** 64n - 1n, "uint64"],
  ["timestamp", new PreciseDate(-1_234_567_890_123_456_789n)],
];

/** All keys and labels start with `prefix`, so that it can be written more than once. */
export async function writeSample(db, prefix) {
  const [a, b, c, gone, fades] = ["a", "b", "c", "gone", "fades"].map((name) => prefix + name);
  await db.putVertices(VALUES.map(([key, value, type]) => ({ key: prefix + key, value, type })));
  await db.putVertex(`${prefix}renewed`, 1, { ttl: "1s" });
  await db.renewVertex(`${prefix}renewed`, { ttl: "never" });
  await db.addEdge(a, b, { weight: 1, ttl: "1m" });
  await db.addEdge(a, b, { weight: 2, ttl: "1h" });
  await db.putEdge(b, c, { weight: 3, ttl: "1s" });
  await db.renewEdge(b, c, { ttl: "2h" });
  await db.setHalfLife(fades, "10m");
  await db.addEdges([
    { tail: a, head: c, weight: 8, label: fades },
    { tail: c, head: a },
    { tail: gone, head: a },
  ]);
  await db.putEdges([{ tail: c, head: c, weight: -0.5 }]);
  await db.deleteEdge(c, a);
  await db.deleteVertex(gone);
}

/** The server's clock must be `SAMPLE_AGE_MS` after the writes. */
export const SAMPLE_AGE_MS = 20 * 60_000;

export async function expectSample(db, prefix) {
  const [a, b, c, gone, fades] = ["a", "b", "c", "gone", "fades"].map((name) => prefix + name);
  for (const [key, value, type] of VALUES) {
    expect(await db.getVertex(prefix + key)).toMatchObject({ value, ...(type && { type }) });
  }
  expect(await db.getVertex(`${prefix}renewed`)).toMatchObject({ value: 1 });
  expect(await db.getVertex(a)).toMatchObject({ implied: true });
  expect(await db.getEdge(a, b)).toMatchObject({ weight: 2, expiresAt: after(3_600_000) });
  expect(await db.getEdge(b, c)).toMatchObject({ weight: 3, expiresAt: after(7_200_000) });
  expect(await db.getEdge(a, c, { label: fades })).toMatchObject({ weight: 2 });
  expect(await db.getEdge(c, c)).toMatchObject({ weight: -0.5 });
  expect(await db.getEdge(c, a)).toBeUndefined();
  expect(await db.getVertex(gone)).toBeUndefined();
}

const after = (ms) => new Date(SAMPLE_MS + ms);
