// The store's rules in the plainest code that can hold them: no index, no ranking, nothing lazy.

const byText = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const dateOf = (deadline) => (deadline === Infinity ? null : new Date(deadline));
const idOf = (tail, head, label) => JSON.stringify([tail, head, label]);

export class Model {
  now: number;
  vertices = new Map();
  edges = new Map();
  /** For each label, its half-life and how many have passed. */
  fading = new Map();

  constructor(now) {
    this.now = now;
  }

  advance(ms) {
    this.now += ms;
    for (const clock of this.fading.values()) clock.halvings += ms / clock.halfLifeMs;
    for (const [key, vertex] of this.vertices)
      if (vertex.deadline <= this.now) this.deleteVertex(key);
    for (const [id, edge] of this.edges) {
      edge.parts = edge.parts.filter((part) => part.deadline > this.now);
      if (edge.parts.length === 0) this.edges.delete(id);
    }
  }

  putVertex(key, value, { ttlMs }) {
    if (ttlMs === 0) this.deleteVertex(key);
    else this.vertices.set(key, { value, deadline: this.now + ttlMs, implied: false });
  }

  putVertexIfAbsent(key, value, options) {
    if (this.vertices.has(key)) return false;
    this.putVertex(key, value, options);
    return true;
  }

  renewVertex(key, options) {
    if (!this.vertices.has(key)) return false;
    this.putVertex(key, this.vertices.get(key).value, options);
    return true;
  }

  deleteVertex(key) {
    for (const [id, edge] of this.edges)
      if (edge.tail === key || edge.head === key) this.edges.delete(id);
    return this.vertices.delete(key);
  }

  addEdge(tail, head, { label, weight, ttlMs }) {
    const id = idOf(tail, head, label);
    if (ttlMs > 0) {
      const deadline = this.now + ttlMs;
      this.touch(tail, deadline);
      this.touch(head, deadline);
      if (!this.edges.has(id)) this.edges.set(id, { tail, head, label, parts: [] });
      this.edges.get(id).parts.push({ weight, deadline, halvings: this.halvings(label) });
    }
    return this.getEdge(tail, head, { label })?.weight ?? 0;
  }

  putEdge(tail, head, options) {
    this.deleteEdge(tail, head, options);
    this.addEdge(tail, head, options);
  }

  addEdges(edges) {
    for (const edge of edges) this.addEdge(edge.tail, edge.head, edge);
  }

  putEdges(edges) {
    for (const edge of edges) this.putEdge(edge.tail, edge.head, edge);
  }

  renewEdge(tail, head, { label, ttlMs }) {
    const edge = this.getEdge(tail, head, { label });
    if (edge) this.putEdge(tail, head, { label, ttlMs, weight: edge.weight });
    return edge !== undefined;
  }

  deleteEdge(tail, head, { label }) {
    return this.edges.delete(idOf(tail, head, label));
  }

  setHalfLife(label, halfLife) {
    const halfLifeMs = halfLife === "never" ? Infinity : parseInt(halfLife);
    this.fading.set(label, { halfLifeMs, halvings: this.halvings(label) });
  }

  getVertex(key) {
    if (!this.vertices.has(key)) return undefined;
    const { value, deadline, implied } = this.vertices.get(key);
    return {
      key,
      value,
      type: value === null ? "null" : "string",
      expiresAt: dateOf(deadline),
      implied,
    };
  }

  getEdge(tail, head, { label }) {
    const edge = this.edges.get(idOf(tail, head, label));
    return edge && this.row(edge, edge.parts);
  }

  degree(key, { labels }) {
    const count = (direction) => this.arcs(key, direction, labels).length;
    return { in: count("in"), out: count("out") };
  }

  allVertices({ prefix }) {
    const keys = [...this.vertices.keys()].filter((key) => key.startsWith(prefix));
    return keys.sort(byText).map((key) => this.getVertex(key));
  }

  allEdgesOf(key, { direction, labels }) {
    return this.arcs(key, direction, labels).map(({ edge }) => this.row(edge, edge.parts));
  }

  allEdges({ prefix, labels, contributions }) {
    const edges = [...this.edges.values()]
      .filter((edge) => edge.tail.startsWith(prefix) && (labels?.includes(edge.label) ?? true))
      .sort((a, b) => byText(a.tail, b.tail) || byText(a.head, b.head) || byText(a.label, b.label));
    if (!contributions) return edges.map((edge) => this.row(edge, edge.parts));
    return edges.flatMap((edge) =>
      [...new Set(edge.parts.map((part) => part.deadline))].sort(byText).map((deadline) =>
        this.row(
          edge,
          edge.parts.filter((part) => part.deadline === deadline),
        ),
      ),
    );
  }

  illuminate(
    seeds,
    { step, k, tfidf, labels = [""], direction, prefix, minWeight = -Infinity, lightest },
  ) {
    const depths = new Map<string, number>(
      seeds.filter((key) => this.vertices.has(key)).map((key) => [key, 0]),
    );
    const kept = new Map();
    const degrees = { out: new Map(), in: new Map() };
    for (const { tail, head } of tfidf ? this.edges.values() : []) {
      degrees.out.set(head, (degrees.out.get(head) ?? 0) + 1);
      degrees.in.set(tail, (degrees.in.get(tail) ?? 0) + 1);
    }
    for (const [key, depth] of depths) {
      if (depth >= step) break;
      const best = this.arcs(key, direction, labels === "all" ? undefined : labels)
        .map((arc) => ({ ...arc, weight: this.row(arc.edge, arc.edge.parts).weight }))
        .filter(({ far, weight }) => far.startsWith(prefix) && weight >= minWeight)
        .map((arc) => ({
          ...arc,
          score: arc.weight / (tfidf ? Math.log2(1 + degrees[arc.side].get(arc.far)) : 1),
        }))
        .sort((a, b) => (lightest ? a.score - b.score : b.score - a.score))
        .slice(0, k);
      for (const { edge, far, score } of best) {
        if (!depths.has(far)) depths.set(far, depth + 1);
        if (!kept.has(edge))
          kept.set(edge, { tail: edge.tail, head: edge.head, label: edge.label, weight: score });
      }
    }
    const vertices = [...depths].map(([key, depth]) => {
      const { value, type } = this.getVertex(key)!;
      return { key, value, type, depth };
    });
    return { vertices, edges: [...kept.values()] };
  }

  arcs(key, direction, labels) {
    const arcs = [];
    for (const edge of this.edges.values()) {
      if (labels && !labels.includes(edge.label)) continue;
      if (edge.tail === key && direction !== "in") arcs.push({ edge, far: edge.head, side: "out" });
      else if (edge.head === key && direction !== "out")
        arcs.push({ edge, far: edge.tail, side: "in" });
    }
    return arcs.sort(
      (a, b) =>
        byText(a.far, b.far) || byText(a.edge.label, b.edge.label) || byText(b.side, a.side),
    );
  }

  row({ tail, head, label }, parts) {
    const faded = (part) => part.weight * 2 ** (part.halvings - this.halvings(label));
    const weight = parts.reduce((sum, part) => sum + faded(part), 0);
    return {
      tail,
      head,
      label,
      weight,
      expiresAt: dateOf(Math.max(...parts.map((part) => part.deadline))),
    };
  }

  halvings(label) {
    return this.fading.get(label)?.halvings ?? 0;
  }

  touch(key, deadline) {
    const vertex = this.vertices.get(key);
    if (vertex === undefined) this.vertices.set(key, { value: null, deadline, implied: true });
    else if (vertex.implied) vertex.deadline = Math.max(vertex.deadline, deadline);
  }
}
