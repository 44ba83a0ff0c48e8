// What `analyze` offers. It is apart from the algorithms, which only the worker loads.

export interface Settings {
  from?: string;
  to?: string;
  weighted?: boolean;
  damping?: number;
}

interface Entry {
  summary: string;
  needs?: readonly (keyof Settings)[];
  takes?: readonly (keyof Settings)[];
}

const ENTRIES = {
  summary: { summary: "Counts, degrees, and whether it is acyclic, connected, …" },
  pagerank: { summary: "Vertices by PageRank", takes: ["weighted", "damping"] },
  degree: { summary: "Vertices by their number of edges" },
  components: { summary: "The separate pieces, ignoring direction" },
  "strong-components": { summary: "Groups whose vertices all reach each other" },
  "topological-sort": { summary: "Every tail before its head" },
  cycle: { summary: "One cycle, if there is any" },
  bfs: { summary: "What a vertex reaches, by steps", needs: ["from"] },
  distances: { summary: "What a vertex reaches, by total weight", needs: ["from"] },
  "shortest-path": { summary: "The lightest path", needs: ["from", "to"] },
  "min-spanning-tree": { summary: "The lightest tree of each piece", takes: ["from"] },
  "max-spanning-tree": { summary: "The heaviest tree of each piece", takes: ["from"] },
  bridges: { summary: "Edges whose loss would split a piece" },
  "cut-vertices": { summary: "Vertices whose loss would split a piece" },
  "max-flow": {
    summary: "The most that can flow, weights being capacities",
    needs: ["from", "to"],
  },
  "min-cut": { summary: "The lightest edges that part two vertices", needs: ["from", "to"] },
  matching: { summary: "The most edges that share no vertex", takes: ["weighted"] },
  colouring: { summary: "Few colours, with no neighbours alike" },
  "transitive-reduction": { summary: "The edges that no longer path implies" },
} as const satisfies Record<string, Entry>;

export type AlgorithmName = keyof typeof ENTRIES;

export const CATALOGUE: Record<AlgorithmName, Entry> = ENTRIES;
