// Ranks vertices by their total live weight. No total is stored, as one would drift and cost every
// write. A list is bounded by its length times the most that one of its edges can weigh, and is
// added up only if that could put it in the answer. Ranking a list costs more than adding it up, so
// it uses the rankings that it finds and makes none.
import type { TopRequest } from "../api/query-requests.js";
import type { ScoredKey } from "../api/query-types.js";
import { checkLabel } from "../store/checks.js";
import type { GraphState } from "../store/graph-state.js";
import type { Side } from "../store/port-table.js";
import { NONE } from "../store/rows.js";
import { saturate } from "../store/scaled.js";
import type { Store } from "../store/store.js";
import { AnswerBuilder } from "./explore/answer-builder.js";
import { bestFirst } from "./explore/best-first.js";
import { ExactSum } from "./explore/exact-sum.js";
import { LiveLists } from "./explore/live-lists.js";
import { LabelFilter } from "./label-filter.js";
import { SIDES } from "./sides.js";
import { WorkMeter } from "./work-meter.js";

/** Keeps a bound above its total, whatever the rounding of each. */
const MARGIN = 1 + 2 ** -30;
/** Weights from here up are added apart and scaled down, so that no sum overflows. */
const HUGE = 2 ** 512;

const ordinary = new ExactSum();
const huge = new ExactSum();

export function top(store: Store, request: TopRequest): ScoredKey[] {
  const { graph, limits } = store;
  const { prefix } = request;
  checkLabel("prefix", prefix, limits);
  const meter = new WorkMeter(store);
  const live = new LiveLists(store, new LabelFilter(store).choose(request.labels, "all"), meter);
  live.restart();
  const sides = SIDES[request.direction];

  const vertices: number[] = [];
  const bounds: number[] = [];
  for (const run of graph.vertices.order.withPrefix(prefix)) {
    meter.spend(run.length);
    for (const vertex of run) {
      if (graph.ports.deadlineOf(vertex) <= live.timeMs) continue;
      let bound = 0;
      for (let index = live.find(vertex, sides) - 1; index >= 0; index--) {
        bound += boundOf(graph, live.lists[index], live.timeMs);
      }
      if (bound === 0) continue;
      vertices.push(vertex);
      bounds.push(MARGIN * bound);
    }
  }

  const answer = new AnswerBuilder(limits);
  const scores = Float64Array.from(bounds);
  const keyAt = (position: number): string => graph.ports.keyOf(vertices[position]);
  const best = bestFirst(scores, answer.limit(request.limit), keyAt, (position) => {
    const count = live.find(vertices[position], sides);
    return Math.max(0, totalOf(graph, live.lists.slice(0, count), live.timeMs, meter));
  });
  return best.map((position) => answer.item(keyAt(position), scores[position]));
}

function boundOf(graph: GraphState, list: number, timeMs: number): number {
  const { ports, lists, edgeTable } = graph;
  if (ports.rankedOf(list) === 0) return ports.countOf(list) * edgeTable.highestCeiling;
  const edge = lists.edgeAt(list, 0);
  const decay = graph.labels.decayOf(ports.labelOf(list >>> 1));
  const mantissa = edgeTable.ceilingOf(edge);
  const ceiling = decay ? decay.weightAt(mantissa, edgeTable.exponentOf(edge), timeMs) : mantissa;
  return ports.countOf(list) * Math.max(0, ceiling);
}

function totalOf(graph: GraphState, lists: number[], timeMs: number, meter: WorkMeter): number {
  ordinary.clear();
  huge.clear();
  for (const list of lists) {
    const count = graph.ports.countOf(list);
    const items = graph.lists.blocks.itemsOf(list);
    const offset = graph.ports.offsetOf(list);
    meter.spend(count);
    for (let index = offset; index < offset + count; index++) {
      if (graph.follow(items[index], (list & 1) as Side, timeMs) === NONE) continue;
      const weight = graph.edges.weightOf(items[index], timeMs);
      if (Math.abs(weight) < HUGE) ordinary.add(weight);
      else huge.add(saturate(weight) / HUGE);
    }
  }
  return saturate(huge.value * HUGE + ordinary.value);
}
