import { NONE, type IndexedGraph } from "../../graph/indexed-graph.js";

/** A partial edge colouring that knows, for each vertex, which edge has each colour. */
export class EdgePalette {
  readonly colours: Int32Array;
  readonly #graph: IndexedGraph;
  readonly #offsets: Int32Array;
  /** A vertex has a slot for each colour below its degree, and a map for any above. */
  readonly #slots: Int32Array;
  readonly #overflow = new Map<number, Map<number, number>>();
  /** By vertex: no colour below this one is free. */
  readonly #lowestFree: Int32Array;

  constructor(graph: IndexedGraph) {
    this.#graph = graph;
    this.#offsets = graph.incident.offsets;
    this.colours = new Int32Array(graph.edgeCount).fill(NONE);
    this.#slots = new Int32Array(2 * graph.edgeCount).fill(NONE);
    this.#lowestFree = new Int32Array(graph.vertexCount);
  }

  /** The edge of that colour at the vertex, or -1 if the colour is free there. */
  edgeAt(vertex: number, colour: number): number {
    const slot = this.#offsets[vertex] + colour;
    if (slot < this.#offsets[vertex + 1]) return this.#slots[slot];
    return this.#overflow.get(vertex)?.get(colour) ?? NONE;
  }

  freeAt(vertex: number): number {
    while (this.edgeAt(vertex, this.#lowestFree[vertex]) !== NONE) this.#lowestFree[vertex]++;
    return this.#lowestFree[vertex];
  }

  /** Changes several edges at once, so that they can trade colours. */
  paint(edges: number[], colours: number[]): void {
    for (const edge of edges) if (this.colours[edge] !== NONE) this.#record(edge, NONE);
    edges.forEach((edge, index) => {
      this.colours[edge] = colours[index];
      this.#record(edge, edge);
    });
  }

  /** Frees `used` at a vertex where `free` is free, by swapping the two along their path. */
  swapAlongPath(vertex: number, used: number, free: number): void {
    const edges: number[] = [];
    const colours: number[] = [];
    for (let edge = this.edgeAt(vertex, used); edge !== NONE; edge = this.edgeAt(vertex, used)) {
      edges.push(edge);
      colours.push(free);
      vertex = this.#graph.opposite(edge, vertex);
      [used, free] = [free, used];
    }
    this.paint(edges, colours);
  }

  #record(edge: number, holder: number): void {
    const colour = this.colours[edge];
    for (const vertex of [this.#graph.tails[edge], this.#graph.heads[edge]]) {
      const slot = this.#offsets[vertex] + colour;
      if (slot < this.#offsets[vertex + 1]) {
        this.#slots[slot] = holder;
      } else {
        const overflow = this.#overflow.get(vertex) ?? new Map<number, number>();
        this.#overflow.set(vertex, overflow.set(colour, holder));
      }
      if (holder === NONE && colour < this.#lowestFree[vertex]) this.#lowestFree[vertex] = colour;
    }
  }
}
