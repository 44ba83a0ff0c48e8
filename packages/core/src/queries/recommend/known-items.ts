import { OUT } from "../../store/port-table.js";
import { NONE } from "../../store/rows.js";
import { type Explorer, SAMPLE_EDGES } from "../explore/explorer.js";
import { SIDES } from "../sides.js";
import { ABSENT } from "../vertex-set.js";

/**
 * Sets the scores of the seeds, and of what they point to, to 0. Every live edge counts, whatever
 * its weight and whether or not the budget reached it. A seed with too many edges to go through is
 * asked about each finalist instead, by the test that this returns.
 */
export function dropKnownItems(
  explorer: Explorer,
  seeds: number[],
  scores: Float64Array,
): (position: number) => boolean {
  const { live, met } = explorer;
  const { graph } = explorer.store;
  const longLists: number[] = [];
  for (const seed of seeds) {
    scores[seed] = 0;
    for (let index = live.find(met.vertices[seed], SIDES.out) - 1; index >= 0; index--) {
      const list = live.lists[index];
      const count = graph.ports.countOf(list);
      if (count > Math.min(4 * SAMPLE_EDGES, live.chargeable / 2)) {
        longLists.push(list);
        continue;
      }
      live.charge(count);
      for (let at = 0; at < count; at++) {
        const head = graph.follow(graph.lists.edgeAt(list, at), OUT, live.timeMs);
        const position = head === NONE ? ABSENT : met.find(head);
        if (position !== ABSENT) scores[position] = 0;
      }
    }
  }
  return (position) => {
    live.charge(longLists.length);
    return longLists.some((list) => {
      const port = list >>> 1;
      const edge = graph.edges.find(
        graph.ports.vertexOf(port),
        met.vertices[position],
        graph.ports.labelOf(port),
      );
      return edge !== NONE && graph.follow(edge, OUT, live.timeMs) !== NONE;
    });
  };
}
