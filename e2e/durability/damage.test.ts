import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { eventually, filesIn, scratchDirectory, serve } from "./support.js";

const [JOURNAL, SNAPSHOT] = ["journal-000003.mdb", "snapshot-000002.lantern"];
const PAGE_BYTES = 4096;
const ADDS = 20;
let made;

/** A directory with a snapshot and a journal after it. */
async function goodFiles() {
  const dataDir = scratchDirectory();
  const { db, stop } = await serve({ dataDir, snapshotAfterBytes: 10_000 });
  await db.putVertex("in the snapshot", "x".repeat(10_000));
  await eventually(() => Object.keys(filesIn(dataDir))).toEqual(["manifest", SNAPSHOT]);
  for (let add = 0; add < ADDS; add++) await db.addEdge("in the journal", "b".repeat(200));
  await stop();
  return filesIn(dataDir);
}

async function directoryWith(file, damage) {
  const dataDir = scratchDirectory();
  const files = await (made ??= goodFiles());
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(dataDir, name), bytes);
  const damaged = damage(Buffer.from(files[file]));
  if (damaged === undefined) rmSync(join(dataDir, file));
  else writeFileSync(join(dataDir, file), damaged);
  return dataDir;
}

/** Compared by checksum, as comparing a megabyte item by item is slow. */
const checksumsIn = (dataDir) =>
  Object.entries(filesIn(dataDir)).map(([name, bytes]) => [name, crc32(bytes)]);

const cutTo = (length) => (bytes) => bytes.subarray(0, length);
const flip = (at) => (bytes) => ((bytes[at] ^= 0x10), bytes);
function flipText(bytes) {
  for (let at; (at = bytes.indexOf("in the")) >= 0;) bytes[at] ^= 1;
  return bytes;
}

test.each([
  [JOURNAL, "missing", () => undefined],
  [JOURNAL, "empty", cutTo(0)],
  [JOURNAL, "cut in its header", cutTo(100)],
  [JOURNAL, "cut after its header", cutTo(2 * PAGE_BYTES)],
  [JOURNAL, "flipped in an entry", flipText],
  [JOURNAL, "zeroed after its header", (bytes) => bytes.fill(0, 2 * PAGE_BYTES)],
  [JOURNAL, "something else", (bytes) => bytes.fill("not LMDB")],
  [SNAPSHOT, "missing", () => undefined],
  [SNAPSHOT, "cut", cutTo(-1)],
  [SNAPSHOT, "flipped", flipText],
  ["manifest", "missing", () => undefined],
  ["manifest", "empty", cutTo(0)],
  ["manifest", "flipped", flip(30)],
])("if %s is %s, the start stops and changes nothing", async (file, _, damage) => {
  const dataDir = await directoryWith(file, damage);
  const before = checksumsIn(dataDir);
  const error = await serve({ dataDir }).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: "DATA_LOSS" });
  expect(error.message).toContain(`${join(dataDir, file)} is damaged`);
  expect(error.message).toContain("lantern restore");
  expect(checksumsIn(dataDir)).toEqual(before);
});

// Its magic number, and in each of its two headers the root page and the transaction's number.
test.each([24, 136, 152, PAGE_BYTES + 136, PAGE_BYTES + 152])(
  "a bit flipped at byte %i of LMDB's headers stops the start, or loses nothing",
  async (at) => {
    const dataDir = await directoryWith(JOURNAL, flip(at));
    const outcome = await serve({ dataDir }).then(
      async ({ db }) => (await db.getEdge("in the journal", "b".repeat(200))).weight,
      (error) => error.code,
    );
    expect([ADDS, "DATA_LOSS"]).toContain(outcome);
  },
);

test("a directory of a newer format is named as such", async () => {
  const json = '{"format":2}';
  const checksum = crc32(json).toString(16).padStart(8, "0");
  const dataDir = await directoryWith("manifest", () => `${json}\n${checksum}\n`);
  const before = checksumsIn(dataDir);
  await expect(serve({ dataDir })).rejects.toThrow(
    `${join(dataDir, "manifest")} was written by a newer Lantern: it has format version 2`,
  );
  expect(checksumsIn(dataDir)).toEqual(before);
});
