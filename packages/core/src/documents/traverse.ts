import { flag, optionalChoice } from "../api/arguments.js";
import { Queue } from "../collections/queue.js";
import { Stack } from "../collections/stack.js";
import { exhausted } from "../store/limits.js";
import type { Store } from "../store/store.js";
import { AnswerSize } from "./answer-size.js";
import { ANY_TYPE, checkPositive, checkRef } from "./checks.js";
import { findOrFail } from "./find-record.js";
import { compareSortKeys, type SortKey, sortKeyReader } from "./ordering.js";
import { scanPacer } from "./scan-pacer.js";
import { itemOf, subjectOf } from "./record-views.js";
import { compileFilter } from "./search.js";
import { Adjacency } from "./sources.js";
import { type ConnectionRecord, type DocRecord, isLive } from "./state/records.js";
import { refOf } from "./state/refs.js";
import { SortedSet } from "./state/sorted-set.js";
import type { ReadOptions, Ref, Traversal, TraverseOptions } from "./types.js";

/** After this long, a traversal answers with what it has found. */
const MAX_DURATION_MS = 10_000;
/** What a step of a path takes, besides its names. */
const STEP_BYTES = 32;

interface Found {
  doc: DocRecord;
  parent: Found | undefined;
  depth: number;
  hops: number;
  key?: SortKey;
}

export async function traverse(
  store: Store,
  request: TraverseOptions,
  options: ReadOptions,
): Promise<Traversal[]> {
  const limit = checkPositive("limit", request.limit);
  const filter = compileFilter("doc_expression", request.docExpression);
  const keyOf = sortKeyReader(request.sort);
  const [pacer, size, nowMs] = [scanPacer(options), new AnswerSize(store.limits), store.now()];
  const stopAtMs = performance.now() + MAX_DURATION_MS;
  const kept = new SortedSet<Found>(
    (a, b) => (keyOf ? compareSortKeys(a.key!, b.key!) : 0) || a.hops - b.hops,
  );

  for (const found of walk(store, request, nowMs)) {
    if (found !== undefined) {
      const subject = filter || keyOf ? subjectOf(found.doc) : undefined;
      if (!filter || filter.test(subject, nowMs))
        kept.put(keyOf ? { ...found, key: keyOf(subject!) } : found);
      if (kept.size > limit) kept.delete(kept.last!);
      size.checkCount(kept.size);
      if (kept.size === limit && !keyOf) break;
    }
    if (!pacer.isDue) continue;
    if (performance.now() >= stopAtMs) break;
    await pacer.rest();
  }

  const traversals: Traversal[] = [];
  for (const { doc, parent, depth, hops } of kept.scan()) {
    if (pacer.isDue) await pacer.rest();
    size.addRecord(doc);
    traversals.push({ doc: itemOf(doc), path: pathTo(parent, size), depth, hops });
  }
  return traversals;
}

/** Gives each document as it is found, and `undefined` after other work, so the caller can rest. */
function* walk(
  store: Store,
  request: TraverseOptions,
  nowMs: number,
): Generator<Found | undefined> {
  const maxDepth = checkPositive("max_depth", request.maxDepth);
  const maxHops = checkPositive("max_hops", request.maxHops);
  const filter = compileFilter("connection_expression", request.connectionExpression);
  const isDepthFirst = optionalChoice("algorithm", request.algorithm, ["bfs", "dfs"]) === "dfs";
  const end = flag("reverse", request.reverse) ? "to" : "from";
  const doc = findOrFail(store, "document", checkRef("root", request.root)) as DocRecord;
  const adjacency = new Adjacency(store.graph.documents!.connections);

  type Frame = { found: Found; links?: Iterator<ConnectionRecord, void> };
  // A stack gives depth first and a queue breadth first. Either way the next frame is `peek`.
  const frames = isDepthFirst ? new Stack<Frame>() : new Queue<Frame>();
  const root = { doc, parent: undefined, depth: 0, hops: 0 };
  const seen = new Set([doc.node]);
  frames.push({ found: root });
  yield root;
  for (let examined = 0; frames.size > 0 && seen.size <= maxHops;) {
    const frame = frames.peek()!;
    const { node } = frame.found.doc;
    frame.links ??= adjacency.source(node, end, ANY_TYPE).scan(undefined, false)[Symbol.iterator]();
    const link = frame.links.next().value;
    if (!link) frames.pop();
    else if (++examined > store.limits.maxExaminedEdges) {
      throw exhausted(store.limits, "maxExaminedEdges", "the traversal meets too many connections");
    }
    const far = link && (link.from === node ? link.to : link.from);
    if (
      !far ||
      seen.has(far) ||
      !isLive(link, nowMs) ||
      filter?.test(subjectOf(link), nowMs) === false
    ) {
      yield undefined;
      continue;
    }
    const found = {
      doc: far.record,
      parent: frame.found,
      depth: frame.found.depth + 1,
      hops: seen.size,
    };
    seen.add(far);
    if (found.depth < maxDepth) frames.push({ found });
    yield found;
  }
}

function pathTo(last: Found | undefined, size: AnswerSize): Ref[] {
  const path: Ref[] = [];
  for (let step = last; step !== undefined; step = step.parent) {
    size.addBytes(STEP_BYTES + step.doc.gtype.length + step.doc.gid.length);
    path.push(refOf(step.doc));
  }
  return path.reverse();
}
