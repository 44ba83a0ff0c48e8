// The library's Graph, to and from any of the formats. An edge's `type` is its label in a file.
import { mustBe } from "../api/arguments.js";
import { jsonText } from "../api/json-text.js";
import type { ValueInput } from "../api/types.js";
import type { EdgeInput, VertexInput } from "../graph/elements.js";
import type { GraphTraits } from "../graph/graph-options.js";
import { Graph } from "../graph/graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { isFields, type DetailedEdge, type DetailedVertex, type Fields } from "./batches.js";
import { readBatches } from "./read-rows.js";
import { Reading } from "./reading.js";
import type { FileContent, Format, ReadOptions, ReadReport } from "./types.js";
import { writeBatches, type WriteOptions } from "./write-rows.js";
import { hasParallelEdges } from "./writers/whole-graph.js";

export interface ReadGraphOptions extends ReadOptions {
  /** They overrule the file's. Default: directed unless it says otherwise, and `multi` if need be. */
  traits?: Partial<GraphTraits>;
  /** Is told how the file was read. */
  onReport?: (report: ReadReport) => void;
}

const TRAIT_DEFAULTS = {
  multi: false,
  selfLoops: true,
  strict: false,
  acyclic: false,
  rooted: false,
  tree: false,
  bipartite: false,
};
const ONE_WAY_FORMATS: Format[] = ["csv", "tsv", "edgelist", "dagger"];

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
  const stated = Object.keys(TRAIT_DEFAULTS).filter(
    (trait) => typeof declared[trait] === "boolean",
  );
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

/** The text of a file. Only `json` and `yaml` keep everything, the traits included. */
export async function writeGraph<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  format: Format,
  options: WriteOptions = {},
): Promise<string> {
  const { name, traits, directed } = graph;
  const vertices = graph.vertices().map(({ key, value, ...details }): DetailedVertex => ({
    key: keyText(key),
    value: value as ValueInput,
    details: fileDetails(details),
  }));
  const edges = graph.edges().flatMap(({ tail, head, weight, type, key, value, attributes }) => {
    const details = fileDetails({ key, value, attributes });
    const edge = {
      tail: keyText(tail),
      head: keyText(head),
      weight,
      label: type,
      details,
      undirected: !directed,
    };
    const needsMirror = !directed && tail !== head && ONE_WAY_FORMATS.includes(format);
    return needsMirror
      ? [
          edge,
          {
            ...edge,
            tail: edge.head,
            head: edge.tail,
            details: fileDetails({ value, attributes }),
          },
        ]
      : [edge];
  });
  const unusual = Object.entries(TRAIT_DEFAULTS).filter(
    ([trait, usual]) => traits[trait as keyof GraphTraits] !== usual,
  );
  const declared = {
    name: name || undefined,
    directed,
    ...Object.fromEntries(unusual.map(([trait, usual]) => [trait, !usual])),
  };
  let text = "";
  for await (const chunk of writeBatches(
    [{ halfLives: [], vertices, edges }],
    format,
    options,
    declared,
  ))
    text += chunk;
  return text;
}

function keyText(key: unknown): string {
  if (typeof key === "number" || typeof key === "bigint") return String(key);
  if (typeof key === "string" && key !== "") return key;
  throw mustBe("a key in a file", "a number, or text that is not empty", key);
}

/** Leaves out what is not set, and refuses what JSON would change. */
function fileDetails({
  attributes,
  ...others
}: Fields & { attributes: Fields }): Fields | undefined {
  const text = jsonText(Object.keys(attributes).length > 0 ? { ...others, attributes } : others);
  return text === "{}" ? undefined : (JSON.parse(text) as Fields);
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
