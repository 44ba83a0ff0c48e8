import { dotAttributes, dotString } from "../../graph/dot-syntax.js";
import { edgeFields, vertexFields } from "./row-fields.js";
import type { WholeGraph } from "./whole-graph.js";

/** DOT as data, to be read back. `toDot` makes DOT for drawing. */
export function* dotLines({ declared, vertices, edges }: WholeGraph): Generator<string, void> {
  const [kind, arrow] = declared.directed ? ["digraph", "->"] : ["graph", "--"];
  yield `${kind} ${declared.name ? `${dotString(declared.name)} ` : ""}{`;
  for (const vertex of vertices)
    yield `  ${dotString(vertex.key)}${dotAttributes(vertexFields(vertex, "text"))};`;
  for (const edge of edges) {
    yield `  ${dotString(edge.tail)} ${arrow} ${dotString(edge.head)}${dotAttributes(edgeFields(edge, "text"))};`;
  }
  yield "}";
}
