import {
  Subgraph,
  type SubgraphEdge,
  type SubgraphVertex,
  toSubgraphVertex,
} from "../api/subgraph.js";
import type * as pb from "../gen/lantern/v1/index.js";
import type { Plain } from "./codec.js";
import { fromValueMessage } from "./value-message.js";

/** Turns the columns into rows. No message is an empty subgraph. */
export function fromSubgraphMessage(message: Plain<pb.Subgraph> | undefined): Subgraph {
  if (message === undefined) return new Subgraph([], []);
  const { keys, depths, valued, values, tails, heads, weights, labels, labelNames } = message;
  const vertices = new Array<SubgraphVertex>(keys.length);
  for (let i = 0; i < keys.length; i++) vertices[i] = toSubgraphVertex(keys[i], null, depths[i]);
  for (let row = 0; row < valued.length; row++) {
    const i = valued[row];
    vertices[i] = toSubgraphVertex(keys[i], fromValueMessage(values[row]), depths[i]);
  }
  const edges = new Array<SubgraphEdge>(tails.length);
  for (let i = 0; i < tails.length; i++) {
    const label = labels.length === 0 ? "" : labelNames[labels[i]];
    edges[i] = { tail: keys[tails[i]], head: keys[heads[i]], label, weight: weights[i] };
  }
  return new Subgraph(vertices, edges);
}
