import { checkKey, checkLabel } from "../store/checks.js";
import type { GraphState } from "../store/graph-state.js";
import { IN, OUT } from "../store/port-table.js";
import type {
  EdgeRecord,
  EdgeRecordPage,
  ListEdgesRequest,
  ScanEdgesRequest,
} from "../store/requests.js";
import { NONE } from "../store/rows.js";
import type { Store } from "../store/store.js";
import { edgeRecord } from "./edge-reads.js";
import { LabelFilter } from "./label-filter.js";
import { type EdgePosition, FIRST_EDGE, OrderedEdges, compareEdges } from "./ordered-edges.js";
import { decodeCursor, encodeCursor, pageSize } from "./paging.js";
import { SIDES } from "./sides.js";
import { WorkMeter } from "./work-meter.js";

export function listEdges(store: Store, request: ListEdgesRequest): EdgeRecordPage {
  const { graph } = store;
  checkKey("key", request.key, store.limits);
  const page = new Page(store, request.limit);
  const filter = new LabelFilter(store).choose(request.labels, "all");
  const [far, label, side] = decodeCursor("list", 3, request.cursor) ?? ["", "", "out"];
  const endAt = (next: EdgePosition | undefined): EdgeRecordPage =>
    page.end(next && encodeCursor("list", [next.far, next.label, next.side === IN ? "in" : "out"]));

  const timeMs = store.now();
  const vertex = graph.vertices.findLive(request.key, timeMs);
  if (vertex === NONE) return page.end();
  const ordered = new OrderedEdges(
    graph,
    filter,
    SIDES[request.direction],
    timeMs,
    new WorkMeter(store),
  );
  const run = ordered.run(vertex, { far, label, side: side === "in" ? IN : OUT }, page.room);
  for (const placed of run.edges)
    if (!page.add(edgeRecord(graph, placed.edge, timeMs))) return endAt(placed);
  return endAt(run.next);
}

export function scanEdges(store: Store, request: ScanEdgesRequest): EdgeRecordPage {
  const { graph } = store;
  const { prefix } = request;
  checkLabel("prefix", prefix, store.limits);
  const page = new Page(store, request.limit);
  const filter = new LabelFilter(store).choose(request.labels, "all");
  const [firstTail, far, label, doneUntil] = decodeCursor("scan", 4, request.cursor) ?? [
    "",
    "",
    "",
    "0",
  ];
  const first: EdgePosition = { far, label, side: OUT };
  /** `untilMs` is the deadline of the last contribution already given of that edge. */
  const endAt = (tail: string, next: EdgePosition, untilMs: number): EdgeRecordPage =>
    page.end(encodeCursor("scan", [tail, next.far, next.label, String(untilMs)]));

  const timeMs = store.now();
  const meter = new WorkMeter(store);
  const ordered = new OrderedEdges(graph, filter, SIDES.out, timeMs, meter);
  for (const vertex of graph.vertices.order.from(firstTail > prefix ? firstTail : prefix)) {
    const tail = graph.ports.keyOf(vertex);
    if (!tail.startsWith(prefix)) break;
    if (meter.remaining <= 0) return endAt(tail, FIRST_EDGE, 0);
    const isLive = graph.ports.deadlineOf(vertex) > timeMs;
    const run = isLive
      ? ordered.run(vertex, tail === firstTail ? first : FIRST_EDGE, page.room)
      : undefined;
    meter.count(1);
    for (const placed of run?.edges ?? []) {
      const isResumed = tail === firstTail && compareEdges(placed, first) === 0;
      let untilMs = isResumed ? Number(doneUntil) || 0 : 0;
      const whole = edgeRecord(graph, placed.edge, timeMs);
      for (const row of request.contributions
        ? contributions(graph, placed.edge, whole, untilMs, timeMs)
        : [whole]) {
        if (!page.add(row)) return endAt(tail, placed, untilMs);
        untilMs = row.expiresAtMs ?? Infinity;
      }
    }
    if (run?.next) return endAt(tail, run.next, 0);
  }
  return page.end();
}

/** The live contributions that expire after `afterMs`, earliest first. */
function* contributions(
  graph: GraphState,
  edge: number,
  whole: EdgeRecord,
  afterMs: number,
  timeMs: number,
): Generator<EdgeRecord> {
  const root = graph.edgeTable.treeOf(edge);
  if (root === NONE) {
    if (graph.edgeTable.deadlineOf(edge) > afterMs) yield whole;
    return;
  }
  const { trees } = graph.edges;
  const { nodes } = trees;
  const decay = graph.labels.decayOf(graph.edges.labelOf(edge));
  for (let node = trees.firstAfter(root, Math.max(afterMs, timeMs)); node !== NONE;) {
    const deadline = nodes.deadlineOf(node);
    const mantissa = nodes.mantissaOf(node);
    const weight = decay ? decay.weightAt(mantissa, nodes.exponentOf(node), timeMs) : mantissa;
    yield { ...whole, weight, expiresAtMs: deadline === Infinity ? undefined : deadline };
    node = trees.firstAfter(root, deadline);
  }
}

/** Fills up by count or by size, but always takes one row. */
class Page {
  readonly #edges: EdgeRecord[] = [];
  readonly #size: number;
  #bytesLeft: number;

  constructor({ limits }: Store, limit: number | undefined) {
    this.#size = pageSize(limit, limits.maxAnswerEdges);
    this.#bytesLeft = limits.maxAnswerBytes;
  }

  get room(): number {
    return this.#size - this.#edges.length;
  }

  add(row: EdgeRecord): boolean {
    this.#bytesLeft -= row.tail.length + row.head.length + row.label.length;
    if (this.room === 0 || (this.#bytesLeft < 0 && this.#edges.length > 0)) return false;
    this.#edges.push(row);
    return true;
  }

  end(cursor: string = ""): EdgeRecordPage {
    return { edges: this.#edges, cursor };
  }
}
