// The library's Graph from any of the formats. An edge's label in a file becomes its `type`.
import type { EdgeInput, VertexInput } from "../graph/elements.js";
import { type GraphTraits, TRAITS } from "../graph/graph-options.js";
import { Graph } from "../graph/graph.js";
import { isFields, type DetailedEdge, type DetailedVertex, type Fields } from "./batches.js";
import { readBatches } from "./read-rows.js";
import { Reading } from "./reading.js";
import type { FileContent, ReadOptions, ReadReport } from "./types.js";
import { hasParallelEdges } from "./writers/whole-graph.js";

export interface ReadGraphOptions extends ReadOptions {
  /** They overrule the file's. Default: directed unless it says otherwise, and `multi` if need be. */
  traits?: Partial<GraphTraits>;
  /** Is told how the file was read. */
  onReport?: (report: ReadReport) => void;
}

/** Reads a file in any of the formats. Keys are always text; fields with no role become attributes. */
export async function readGraph(
  content: FileContent,
  options: ReadGraphOptions = {},
): Promise<Graph> {
  const reading = new Reading(options, "graph");
  const vertices = new Map<string, VertexInput>();
  const rows: DetailedEdge[] = [];
  for await (const batch of readBatches(content, reading)) {
    for (const vertex of batch.vertices) vertices.set(vertex.key, graphVertex(vertex));
    for (const edge of batch.edges) rows.push(edge);
  }
  options.onReport?.(reading.report);
  const { declared } = reading;
  const isUndirected =
    rows.length > 0
      ? rows.every((row) => row.undirected)
      : (options.undirected ?? declared.directed === false);
  const directed = options.traits?.directed ?? !isUndirected;
  const edges = graphEdges(rows, directed);
  const stated = TRAITS.filter((trait) => typeof declared[trait] === "boolean");
  return Graph.from(
    { vertices: vertices.values(), edges },
    {
      ...Object.fromEntries(stated.map((trait) => [trait, declared[trait]])),
      name: typeof declared.name === "string" ? declared.name : undefined,
      multi: declared.multi === true || hasParallelEdges(edges, directed),
      ...options.traits,
      directed,
    },
  );
}

function graphVertex({ key, value, details = {} }: DetailedVertex): VertexInput {
  const { weight, type, side } = details;
  const number = typeof weight === "string" && weight.trim() !== "" ? Number(weight) : weight;
  const own: Pick<VertexInput, "weight" | "type" | "side"> = {
    ...(Number.isFinite(number) && { weight: number as number }),
    ...(typeof type === "string" && { type }),
    ...((side === "left" || side === "right") && { side }),
  };
  return { key, value, ...own, attributes: attributesOf(details, own) };
}

function graphEdges(rows: DetailedEdge[], directed: boolean): EdgeInput[] {
  // NetworkX numbers parallel edges with `key`, which names nothing across the graph.
  const keys = rows.map(({ details }) => details?.key).filter((key) => key !== undefined);
  const hasKeys =
    keys.every((key) => typeof key === "string") && new Set(keys).size === keys.length;
  return rows.flatMap(({ tail, head, weight, label, details = {}, undirected }) => {
    const own = {
      value: details.value,
      ...(hasKeys && { key: details.key as string | undefined }),
    };
    const edge = {
      tail,
      head,
      weight,
      type: label,
      ...own,
      attributes: attributesOf(details, { ...own, undirected, continues: true }),
    };
    return directed && undirected && tail !== head
      ? [edge, { ...edge, tail: head, head: tail, key: undefined }]
      : [edge];
  });
}

function attributesOf(details: Fields, taken: Fields): Fields {
  const nested = isFields(details.attributes) ? details.attributes : undefined;
  const isAttribute = (name: string): boolean =>
    !Object.hasOwn(taken, name) && !(nested && name === "attributes");
  return {
    ...Object.fromEntries(Object.entries(details).filter(([name]) => isAttribute(name))),
    ...nested,
  };
}
