// The contributions of an edge that has several: a treap by deadline, with totals in each node.
//
// Adding one, dropping one and reading the weight each cost O(log n). Nothing is ever subtracted,
// so a weight cannot drift. A node's priority is a hash of its deadline, so the tree's shape, and
// with it the rounding of the sum, depends only on which deadlines are live: a weight is the same
// to the last bit before and after a sweep, after a restart and on every replica.
//
// Contributions with one deadline share a node. Nothing here recurses.
import { ContributionTable, EARLIER, LATER } from "./contribution-table.js";
import { type Budget, DeadlineIndex } from "./deadline-index.js";
import { NONE } from "./rows.js";
import { ScaledSum } from "./scaled.js";

export class ContributionTrees {
  readonly nodes = new ContributionTable();
  readonly deadlines = new DeadlineIndex();
  readonly #total = new ScaledSum();
  /** The way down from a root, as far as the operation under way has gone. */
  readonly #path: number[] = [];
  /** Roots of subtrees that no edge has any more. */
  readonly #discarded: number[] = [];
  /** Whether any contribution was ever negative. */
  #hasHadLoss = false;

  get hasDiscarded(): boolean {
    return this.#discarded.length > 0;
  }

  /** True only if every tree's live total is its gain, so that its edge's row holds its weight. */
  areGainsExact(timeMs: number): boolean {
    return !this.#hasHadLoss && this.deadlines.earliest > timeMs;
  }

  /** Returns the new root. `root` is NONE to start a tree. */
  add(root: number, edge: number, mantissa: number, exponent: number, deadline: number): number {
    const { nodes } = this;
    const path = this.#path;
    if (mantissa < 0) this.#hasHadLoss = true;
    let depth = 0;
    let node = root;
    while (node !== NONE && nodes.deadlineOf(node) !== deadline) {
      path[depth++] = node;
      node = nodes.childOf(node, deadline < nodes.deadlineOf(node) ? EARLIER : LATER);
    }
    const total = this.#total.clear();
    if (node === NONE) {
      node = nodes.open(edge, deadline);
      this.deadlines.note(node, deadline);
    } else {
      total.addTerm(nodes.mantissaOf(node), nodes.exponentOf(node));
    }
    total.addTerm(mantissa, exponent);
    nodes.setWeight(node, total.sum, total.exponent);

    while (depth > 0) {
      const parent = path[--depth];
      const branch = deadline < nodes.deadlineOf(parent) ? EARLIER : LATER;
      if (nodes.precedes(node, parent)) {
        const opposite = branch === EARLIER ? LATER : EARLIER;
        nodes.setChild(parent, branch, nodes.childOf(node, opposite));
        nodes.setChild(node, opposite, parent);
        this.#retotal(parent);
      } else {
        this.#retotal(node);
        nodes.setChild(parent, branch, node);
        node = parent;
      }
    }
    this.#retotal(node);
    return node;
  }

  /** Frees the earliest contribution, and returns the new root. */
  dropEarliest(root: number): number {
    const { nodes } = this;
    const path = this.#path;
    let depth = 0;
    for (let node = root; node !== NONE; node = nodes.childOf(node, EARLIER)) path[depth++] = node;
    const earliest = path[--depth];
    let subtree = nodes.childOf(earliest, LATER);
    nodes.free(earliest);
    while (depth > 0) {
      nodes.setChild(path[--depth], EARLIER, subtree);
      subtree = path[depth];
      this.#retotal(subtree);
    }
    return subtree;
  }

  /** The total of the contributions live at `timeMs`, in a sum that the next call reuses. */
  liveTotal(root: number, timeMs: number): ScaledSum {
    if (this.deadlines.earliest > timeMs) return this.total(root);
    const { nodes } = this;
    const path = this.#path;
    let depth = 0;
    let anyExpired = false;
    for (let node = root; node !== NONE;) {
      const isLive = nodes.deadlineOf(node) > timeMs;
      if (isLive) path[depth++] = node;
      else anyExpired = true;
      node = nodes.childOf(node, isLive ? EARLIER : LATER);
    }
    this.#total.clear();
    if (!anyExpired) return nodes.addSubtreeTo(this.#total, root);
    while (depth > 0) this.#addOwnAndLater(path[--depth]);
    return this.#total;
  }

  /** The total of all contributions, in a sum that the next call reuses. */
  total(root: number): ScaledSum {
    return this.nodes.addSubtreeTo(this.#total.clear(), root);
  }

  /** The node with the earliest deadline after `timeMs`, or NONE. */
  firstAfter(root: number, timeMs: number): number {
    let first = NONE;
    for (let node = root; node !== NONE;) {
      const isAfter = this.nodes.deadlineOf(node) > timeMs;
      if (isAfter) first = node;
      node = this.nodes.childOf(node, isAfter ? EARLIER : LATER);
    }
    return first;
  }

  latestDeadline(root: number): number {
    let node = root;
    while (this.nodes.childOf(node, LATER) !== NONE) node = this.nodes.childOf(node, LATER);
    return this.nodes.deadlineOf(node);
  }

  isLeaf(node: number): boolean {
    return this.nodes.childOf(node, EARLIER) === NONE && this.nodes.childOf(node, LATER) === NONE;
  }

  /** Leaves a tree to `freeDiscarded`, as it may be too large to free at once. */
  discard(root: number): void {
    if (root !== NONE) this.#discarded.push(root);
  }

  freeDiscarded(budget: Budget): void {
    for (; budget.units > 0 && this.hasDiscarded; budget.units--) {
      const node = this.#discarded.pop()!;
      this.discard(this.nodes.childOf(node, EARLIER));
      this.discard(this.nodes.childOf(node, LATER));
      this.nodes.free(node);
    }
  }

  #retotal(node: number): void {
    const earlier = this.nodes.childOf(node, EARLIER);
    this.#total.clear();
    if (earlier !== NONE) this.nodes.addSubtreeTo(this.#total, earlier);
    this.#addOwnAndLater(node);
    this.nodes.setSubtree(node, this.#total);
  }

  #addOwnAndLater(node: number): void {
    const later = this.nodes.childOf(node, LATER);
    this.#total.addTerm(this.nodes.mantissaOf(node), this.nodes.exponentOf(node));
    if (later !== NONE) this.nodes.addSubtreeTo(this.#total, later);
  }
}
