// The life of an edge: its contributions, its weight and its place in the lists.
//
// An edge is live while one contribution and both its vertices are. Reading never changes it, so
// an answer does not depend on how far the sweep has come.
import { Adjacency } from "./adjacency.js";
import { ContributionTrees } from "./contribution-trees.js";
import { type Budget, DeadlineIndex } from "./deadline-index.js";
import type { EdgeLists } from "./edge-lists.js";
import type { EdgeTable } from "./edge-table.js";
import type { Hooks } from "./hooks.js";
import type { Labels } from "./labels.js";
import type { PortTable } from "./port-table.js";
import { NONE } from "./rows.js";
import { ScaledSum } from "./scaled.js";
import type { Vertices } from "./vertices.js";

interface Parts {
  ports: PortTable;
  edgeTable: EdgeTable;
  lists: EdgeLists;
  labels: Labels;
  vertices: Vertices;
  hooks: Hooks;
}

export class Edges {
  /** Covers the edges with one contribution. The others are found through `trees`. */
  readonly deadlines = new DeadlineIndex();
  readonly trees = new ContributionTrees();
  readonly adjacency: Adjacency;
  /** How many edges have a tree. */
  treeCount = 0;
  readonly #ports: PortTable;
  readonly #table: EdgeTable;
  readonly #labels: Labels;
  readonly #vertices: Vertices;
  readonly #hooks: Hooks;
  readonly #sum = new ScaledSum();

  constructor({ ports, edgeTable, lists, labels, vertices, hooks }: Parts) {
    this.#ports = ports;
    this.#table = edgeTable;
    this.#labels = labels;
    this.#vertices = vertices;
    this.#hooks = hooks;
    this.adjacency = new Adjacency(ports, edgeTable, lists);
  }

  /** The edge between two vertices, expired or not, or NONE. */
  find(tail: number, head: number, label: number): number {
    const tailPort = this.#vertices.findPort(tail, label);
    const headPort = this.#vertices.findPort(head, label);
    return tailPort === NONE || headPort === NONE ? NONE : this.adjacency.find(tailPort, headPort);
  }

  labelOf(edge: number): number {
    return this.#ports.labelOf(this.#table.tailOf(edge));
  }

  /** The deadline of the last contribution. */
  deadlineOf(edge: number): number {
    const root = this.#table.treeOf(edge);
    return root === NONE ? this.#table.deadlineOf(edge) : this.trees.latestDeadline(root);
  }

  /** Whether the edge has a tree with a contribution that is live at `timeMs`. */
  hasLiveTree(edge: number, timeMs: number): boolean {
    const root = this.#table.treeOf(edge);
    if (root === NONE) return false;
    return this.trees.deadlines.earliest > timeMs || this.trees.latestDeadline(root) > timeMs;
  }

  /** The edge must have a contribution that is live at `timeMs`. */
  weightOf(edge: number, timeMs: number): number {
    const table = this.#table;
    const decay = this.#labels.decayOf(this.labelOf(edge));
    const root = table.treeOf(edge);
    if (root === NONE || this.trees.areGainsExact(timeMs)) {
      const mantissa = table.ceilingOf(edge);
      return decay ? decay.weightAt(mantissa, table.exponentOf(edge), timeMs) : mantissa;
    }
    const { sum, exponent } = this.trees.liveTotal(root, timeMs);
    return decay ? decay.weightAt(sum, exponent, timeMs) : sum;
  }

  /** Makes the row of a new edge between two ports. The caller must go on to link it. */
  createUnlinked(
    tail: number,
    head: number,
    mantissa: number,
    exponent: number,
    deadline: number,
  ): number {
    const edge = this.#table.allocate();
    this.#hooks.barrier?.beforeEdgeChange(edge);
    this.#table.setPorts(edge, tail, head);
    this.#table.setSingle(edge, mantissa, exponent, deadline);
    this.deadlines.note(edge, deadline);
    return edge;
  }

  add(edge: number, mantissa: number, exponent: number, deadline: number): void {
    const table = this.#table;
    if (table.deadlineOf(edge) === deadline) {
      const total = this.#sum.clear().addTerm(table.ceilingOf(edge), table.exponentOf(edge));
      total.addTerm(mantissa, exponent);
      this.replace(edge, total.sum, total.exponent, deadline);
      return;
    }
    this.#hooks.barrier?.beforeEdgeChange(edge);
    let root = table.treeOf(edge);
    if (root === NONE) {
      const ownDeadline = table.deadlineOf(edge);
      root = this.trees.add(NONE, edge, table.ceilingOf(edge), table.exponentOf(edge), ownDeadline);
      this.treeCount++;
    }
    this.#setTree(edge, this.trees.add(root, edge, mantissa, exponent, deadline));
  }

  /** Leaves the edge with this one contribution. */
  replace(edge: number, mantissa: number, exponent: number, deadline: number): void {
    this.#hooks.barrier?.beforeEdgeChange(edge);
    this.#discardTree(edge);
    this.#table.setSingle(edge, mantissa, exponent, deadline);
    this.deadlines.note(edge, deadline);
    this.adjacency.rerank(edge);
  }

  /** Folds the contributions that are live at `timeMs` into one with a new deadline. */
  renew(edge: number, timeMs: number, deadline: number): void {
    const root = this.#table.treeOf(edge);
    if (root === NONE) {
      this.replace(edge, this.#table.ceilingOf(edge), this.#table.exponentOf(edge), deadline);
    } else {
      const { sum, exponent } = this.trees.liveTotal(root, timeMs);
      this.replace(edge, sum, exponent, deadline);
    }
  }

  /** Frees expired contributions of an edge that has a tree, all but its last. */
  trim(edge: number, timeMs: number, budget: Budget): void {
    const { trees } = this;
    const { nodes } = trees;
    this.#hooks.barrier?.beforeEdgeChange(edge);
    let root = this.#table.treeOf(edge);
    do {
      root = trees.dropEarliest(root);
      budget.units -= 2;
    } while (
      budget.units > 0 &&
      !trees.isLeaf(root) &&
      nodes.deadlineOf(trees.firstAfter(root, 0)) <= timeMs
    );
    if (!trees.isLeaf(root)) return this.#setTree(edge, root);

    const deadline = nodes.deadlineOf(root);
    this.#table.setSingle(edge, nodes.mantissaOf(root), nodes.exponentOf(root), deadline);
    nodes.free(root);
    this.treeCount--;
    this.deadlines.note(edge, deadline);
    this.adjacency.rerank(edge);
  }

  remove(edge: number): void {
    this.#hooks.barrier?.beforeEdgeChange(edge);
    const tailPort = this.#table.tailOf(edge);
    const headPort = this.#table.headOf(edge);
    this.#discardTree(edge);
    this.adjacency.unlink(edge, tailPort, headPort);
    this.#table.free(edge);
    this.#vertices.closePortIfUnused(tailPort);
    if (headPort !== tailPort) this.#vertices.closePortIfUnused(headPort);
  }

  #setTree(edge: number, root: number): void {
    const { gain, exponent } = this.trees.total(root);
    this.#table.setTree(edge, gain, exponent, root);
    this.adjacency.rerank(edge);
  }

  #discardTree(edge: number): void {
    const root = this.#table.treeOf(edge);
    if (root === NONE) return;
    this.trees.discard(root);
    this.treeCount--;
  }
}
