// The library's Graph to any of the formats. An edge's `type` becomes its label in the file.
import { invalid, mustBe } from "../api/arguments.js";
import { jsonText } from "../api/json-text.js";
import type { ValueInput } from "../api/types.js";
import { TRAIT_DEFAULTS, TRAITS } from "../graph/graph-options.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { quote } from "../quote.js";
import type { DetailedVertex, Fields } from "./batches.js";
import type { Format } from "./types.js";
import { writeBatches, type WriteOptions } from "./write-rows.js";

const ONE_WAY_FORMATS: Format[] = ["csv", "tsv", "edgelist", "dagger"];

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
  checkDistinct(vertices);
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
  const unusual = TRAITS.filter((trait) => traits[trait] !== TRAIT_DEFAULTS[trait]);
  const declared = {
    name: name || undefined,
    directed,
    ...Object.fromEntries(unusual.map((trait) => [trait, traits[trait]])),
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

/** A `Graph` tells 1 from "1", and a file does not. */
function checkDistinct(vertices: DetailedVertex[]): void {
  const keys = new Set<string>();
  const repeat = vertices.find(({ key }) => keys.size === keys.add(key).size);
  if (repeat) throw invalid(`in a file, two vertices would both be ${quote(repeat.key)}`);
}

/** Leaves out what is not set, and refuses what JSON would change. */
function fileDetails({
  attributes,
  ...others
}: Fields & { attributes: Fields }): Fields | undefined {
  const text = jsonText(Object.keys(attributes).length > 0 ? { ...others, attributes } : others);
  return text === "{}" ? undefined : (JSON.parse(text) as Fields);
}
