import { LanternError } from "../../lantern-error.js";
import type { Edge, Vertex } from "../elements.js";
import type { GraphStorage } from "./graph-storage.js";

/** One promise that every storage must keep. */
export interface StorageCheck {
  readonly name: string;
  /** Takes a new, empty storage, and throws if it breaks the promise. */
  run(storage: GraphStorage): void;
}

const AWKWARD_KEYS = ["", "0", "__proto__", "constructor", "a\u0000b", "a", "🏮", "k".repeat(2000)];

const vertex = (key: string, more?: Partial<Vertex>): Vertex => ({ key, attributes: {}, ...more });
const edge = (id: number, tail: string, head: string, more?: Partial<Edge>): Edge => ({
  id,
  tail,
  head,
  weight: 1,
  attributes: {},
  ...more,
});
const keysOf = (storage: GraphStorage): string[] => Array.from(storage.vertices(), (v) => v.key);
const idsOf = (edges: Iterable<Edge>): number[] => Array.from(edges, ({ id }) => id);

/** Edges 0 to 4: a→b, b→a, a→a, b→c and a second a→b, which has a key. */
function addTangle(storage: GraphStorage): void {
  ["ab", "ba", "aa", "bc"].forEach(([tail, head], id) => storage.addEdge(edge(id, tail, head)));
  storage.addEdge(edge(4, "a", "b", { key: "again" }));
}

const CHECKS: Record<string, (storage: GraphStorage) => void> = {
  "starts empty"(storage) {
    same("the counts", [storage.vertexCount, storage.edgeCount, storage.nextEdgeId], [0, 0, 0]);
    same("the lists", [...storage.vertices(), ...storage.edges()], []);
    same("vertex", storage.vertex("a"), undefined);
    same("look-ups", [storage.edge(0), storage.edgeByKey("a")], [undefined, undefined]);
    same("edgesJoining missing vertices", idsOf(storage.edgesJoining("a", "b")), []);
  },

  "returns every property as it was given"(storage) {
    const shared = { value: { list: [1, null] }, weight: -0.1, type: "t", attributes: { n: 1 } };
    const [aVertex, anEdge] = [vertex("a", { ...shared, side: "left" }), edge(0, "a", "b", shared)];
    storage.putVertex(aVertex);
    storage.addEdge(anEdge);
    same("vertex", storage.vertex("a"), aVertex);
    same("vertices", [...storage.vertices()], [aVertex, vertex("b")]);
    same("edge", storage.edge(0), anEdge);
    same("edges", [...storage.edges()], [anEdge]);
    same("edgesAt", [...storage.edgesAt("b", "head")], [anEdge]);
    same("edgesJoining", [...storage.edgesJoining("a", "b")], [anEdge]);
  },

  "lists vertices in the order they were added"(storage) {
    for (const key of ["z", "m", "a"]) storage.putVertex(vertex(key));
    storage.addEdge(edge(0, "y", "b"));
    storage.removeVertex("m");
    storage.putVertex(vertex("m"));
    same("vertices", keysOf(storage), ["z", "a", "y", "b", "m"]);
  },

  "replaces a vertex whole, in its place and with its edges"(storage) {
    storage.putVertex(vertex("a", { value: 1, type: "old", attributes: { old: true } }));
    addTangle(storage);
    storage.putVertex(vertex("a", { weight: 2 }));
    same("the first vertex", [...storage.vertices()][0], vertex("a", { weight: 2 }));
    same("the counts", [storage.vertexCount, storage.countEdgesAt("a", "tail")], [3, 3]);
  },

  "finds parallel edges, opposite edges and self-loops, by rising id"(storage) {
    addTangle(storage);
    same("edgesJoining a and b", idsOf(storage.edgesJoining("a", "b")), [0, 1, 4]);
    same("edgesJoining b and a", idsOf(storage.edgesJoining("b", "a")), [0, 1, 4]);
    same("edgesJoining a and a", idsOf(storage.edgesJoining("a", "a")), [2]);
    same("edgesJoining a and c", idsOf(storage.edgesJoining("a", "c")), []);
    same("edgesAt the tail a", idsOf(storage.edgesAt("a", "tail")), [0, 2, 4]);
    same("edgesAt the head a", idsOf(storage.edgesAt("a", "head")), [1, 2]);
    same("countEdgesAt the head a", storage.countEdgesAt("a", "head"), 2);
  },

  "replaces an edge whole"(storage) {
    storage.addEdge(edge(0, "a", "b", { key: "k", value: 1, type: "old", attributes: { n: 1 } }));
    const replaced = edge(0, "a", "b", { key: "k", weight: 7 });
    storage.replaceEdge(replaced);
    same("edgeByKey", storage.edgeByKey("k"), replaced);
    same("edgesAt", [...storage.edgesAt("a", "tail")], [replaced]);
  },

  "removes one edge, frees its key and never lowers nextEdgeId"(storage) {
    addTangle(storage);
    storage.removeEdge(4);
    same("look-ups", [storage.edge(4), storage.edgeByKey("again")], [undefined, undefined]);
    same("edgesJoining", idsOf(storage.edgesJoining("a", "b")), [0, 1]);
    same("the counts", [storage.edgeCount, storage.countEdgesAt("b", "head")], [4, 1]);
    same("nextEdgeId", storage.nextEdgeId, 5);
    storage.addEdge(edge(2 ** 40, "c", "a", { key: "again" }));
    same("the key's new edge", storage.edgeByKey("again")?.id, 2 ** 40);
    same("nextEdgeId after a gap", storage.nextEdgeId, 2 ** 40 + 1);
  },

  "removes a vertex with its edges, for good"(storage) {
    addTangle(storage);
    storage.removeVertex("a");
    storage.putVertex(vertex("a"));
    same("edges", idsOf(storage.edges()), [3]);
    same("edgeByKey", storage.edgeByKey("again"), undefined);
    same("edgesJoining", idsOf(storage.edgesJoining("a", "b")), []);
    same("edgesAt", idsOf(storage.edgesAt("b", "tail")), [3]);
    const counts = ["a", "b"].map((key) => storage.countEdgesAt(key, "head"));
    same("the counts", [storage.vertexCount, storage.edgeCount, ...counts], [3, 1, 0, 0]);
  },

  "keeps awkward keys apart"(storage) {
    AWKWARD_KEYS.forEach((key, id) => storage.addEdge(edge(id, key, key, { key })));
    same("vertices", keysOf(storage), AWKWARD_KEYS);
    AWKWARD_KEYS.forEach((key, id) => {
      same("edgesAt", idsOf(storage.edgesAt(key, "tail")), [id]);
      same("edgeByKey", storage.edgeByKey(key)?.id, id);
    });
  },

  "agrees with a plain list through many changes"(storage) {
    let edges: Edge[] = [];
    for (let id = 0; id < 300; id++) {
      const [tail, head] = [`v${(id * 7) % 13}`, `v${(id * id) % 11}`];
      edges.push(edge(id, tail, head));
      storage.addEdge(edge(id, tail, head));
      if (id % 3 === 2) storage.removeEdge(edges.splice((id * 5) % edges.length, 1)[0].id);
      const leaving = edges.filter((other) => other.tail === tail);
      same("edgesAt", idsOf(storage.edgesAt(tail, "tail")), idsOf(leaving));
      same("countEdgesAt", storage.countEdgesAt(tail, "tail"), leaving.length);
      if (id % 17 !== 16) continue;
      storage.removeVertex(head);
      edges = edges.filter((other) => other.tail !== head && other.head !== head);
      same("edges", [...storage.edges()], edges);
    }
  },
};

/** What a `GraphStorage` with string keys must do, as checks that suit any test runner. */
export const storageContract: readonly StorageCheck[] = Object.entries(CHECKS).map(
  ([name, run]) => ({ name, run }),
);

function same(what: string, actual: unknown, expected: unknown): void {
  const [got, wanted] = [canonical(actual), canonical(expected)];
  if (got === wanted) return;
  throw new LanternError("FAILED_PRECONDITION", `${what}: expected ${wanted}, got ${got}`);
}

/** JSON with sorted fields, in which undefined cannot pass for null. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "undefined";
  const fields = Object.entries(value).filter((entry) => entry[1] !== undefined);
  return `{${fields
    .map(([name, field]) => `${name}:${canonical(field)}`)
    .sort()
    .join(",")}}`;
}
