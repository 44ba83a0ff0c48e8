import { Lantern } from "../../embedded/lantern.js";
import { exportRows, importRows, readRows } from "../index.js";

/** Everything that a file holds. `pairs` has each edge as "tail>head weight label". */
export async function read(content, options = {}) {
  const reader = readRows(content, { optionStyle: "flags", ...options });
  const { vertices, edges } = await gathered(reader);
  const pairs = edges.map(({ tail, head, weight, label }) =>
    [`${tail}>${head}`, weight, label].filter((part) => part !== undefined).join(" "),
  );
  return { vertices, edges, pairs, report: reader.report, notes: reader.report.notes.join("\n") };
}

export async function readSkipping(content, options = {}) {
  const bad = [];
  return { bad, ...(await read(content, { ...options, onBadRow: (row) => bad.push(row) })) };
}

export async function gathered(batches) {
  const all = { halfLives: [], vertices: [], edges: [] };
  for await (const batch of batches) for (const kind in all) all[kind].push(...batch[kind]);
  return all;
}

export function newStore(nowMs = Date.now()) {
  return new Lantern({ clock: () => nowMs, autoSweep: false });
}

/** Reusing a store is far quicker than making one for each run of a property. */
export function emptied(store) {
  store.deleteVertices(store.scanVertices().vertices.map(({ key }) => key));
  return store;
}

export async function storeOf(content, options = {}, store = newStore()) {
  await importRows(store, readRows(content, options), options);
  return store;
}

export function contentsOf(store, options = {}) {
  return gathered(exportRows(store, options));
}

export function inChunks(bytes, size) {
  const count = Math.ceil(bytes.length / size);
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}
