// Documents done the obvious way: maps, and a full scan for every question.
const keyOf = ({ gtype, gid }) => `${gtype}:${gid}`;
const byRef = (a, b) => (keyOf(a.ref) < keyOf(b.ref) ? -1 : 1);
const edgeKey = (tail, head, label) => `${tail} ${head} ${label}`;

export class Model {
  docs = new Map();
  connections = new Map();
  /** The edges that graph writes made, to their weights. */
  plainEdges = new Map();
  nowMs = 1000;

  /** Each verb returns the code of its failure, if it fails. */
  write(kind, mode, inputs) {
    const table = new Map(this[kind]);
    const taken = [];
    for (const { ref, attributes, ttlMs, ...ends } of inputs) {
      const before = table.get(keyOf(ref));
      if (mode === "create" && before) return "INVALID_ARGUMENT";
      if (mode === "edit" && !before) return "NOT_FOUND";
      const item =
        mode === "edit"
          ? { ...before, attributes: { ...before.attributes, ...attributes } }
          : { ref, attributes, ...ends };
      if (ttlMs !== undefined) item.expiresAtMs = this.nowMs + ttlMs;
      if (item.from && !this.#hasEnds(item)) return "INVALID_ARGUMENT";
      if (item.attributes.weight === 4) return "INVALID_ARGUMENT";
      table.set(keyOf(ref), item);
      if (item.from) taken.push(...edgesOf(item));
    }
    for (const edge of taken) this.plainEdges.delete(edge);
    this[kind] = table;
  }

  delete(kind, ref) {
    if (!this[kind].delete(keyOf(ref))) return "NOT_FOUND";
    this.wait(0);
  }

  addEdge(from, to, label) {
    const key = edgeKey(keyOf(from), keyOf(to), label);
    if (this.madeEdges().has(key)) return "FAILED_PRECONDITION";
    this.plainEdges.set(key, (this.plainEdges.get(key) ?? 0) + 1);
  }

  wait(delayMs) {
    this.nowMs += delayMs;
    for (const table of [this.docs, this.connections]) {
      for (const [key, item] of table) {
        const isOrphan = item.from && !this.#hasEnds(item);
        if (item.expiresAtMs <= this.nowMs || isOrphan) table.delete(key);
      }
    }
    for (const key of this.plainEdges.keys()) {
      if (!key.split(" ", 2).every((end) => this.docs.has(end))) this.plainEdges.delete(key);
    }
  }

  all(kind) {
    return [...this[kind].values()].sort(byRef);
  }

  at(ref, end) {
    const isAt = (item, side) => keyOf(item[side]) === keyOf(ref);
    return this.all("connections").filter(
      (item) => isAt(item, end) || (!item.directed && (isAt(item, "from") || isAt(item, "to"))),
    );
  }

  madeEdges() {
    const edges = new Map();
    for (const item of this.connections.values()) {
      const weight = typeof item.attributes.weight === "number" ? item.attributes.weight : 1;
      for (const key of edgesOf(item)) edges.set(key, (edges.get(key) ?? 0) + weight);
    }
    return edges;
  }

  /** The depth of each document that a root leads to. */
  depthsFrom(root) {
    const depths = new Map([[keyOf(root), 0]]);
    for (const [key, depth] of depths) {
      for (const { from, to } of this.at(this.docs.get(key).ref, "from")) {
        const far = keyOf(from) === key ? keyOf(to) : keyOf(from);
        if (!depths.has(far)) depths.set(far, depth + 1);
      }
    }
    return [...depths];
  }

  #hasEnds({ from, to }) {
    return this.docs.has(keyOf(from)) && this.docs.has(keyOf(to));
  }
}

function edgesOf({ from, to, directed, ref }) {
  const [tail, head] = [keyOf(from), keyOf(to)];
  return new Set([
    edgeKey(tail, head, ref.gtype),
    ...(directed ? [] : [edgeKey(head, tail, ref.gtype)]),
  ]);
}
