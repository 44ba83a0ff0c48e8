// The rows of the contribution trees. Only an edge with several deadlines has any.
import { mix } from "./hash.js";
import { PAGE_BITS, PAGE_ROWS, Rows } from "./rows.js";
import type { ScaledSum } from "./scaled.js";

export const CONTRIBUTION_BYTES = 64;
const SHIFT = PAGE_BITS;
const MASK = PAGE_ROWS - 1;
const INTS = CONTRIBUTION_BYTES / 4;
const FLOATS = CONTRIBUTION_BYTES / 8;

const DEADLINE = 0;
const MANTISSA = 1;
const EXPONENT = 2;
// The totals of the node's subtree.
const SUM = 3;
const GAIN = 4;
const SUM_EXPONENT = 5;

const CHILDREN = 12;
const EDGE = 14;
const PRIORITY = 15;

export type Branch = 0 | 1;
export const EARLIER = 0;
export const LATER = 1;

export class ContributionTable extends Rows {
  constructor() {
    super(CONTRIBUTION_BYTES);
  }

  open(edge: number, deadline: number): number {
    const node = this.allocate();
    const ints = this.ints[node >>> SHIFT];
    this.floats[node >>> SHIFT][(node & MASK) * FLOATS + DEADLINE] = deadline;
    ints[(node & MASK) * INTS + EDGE] = edge;
    // Unseeded on purpose: every store must give the same deadlines the same tree.
    ints[(node & MASK) * INTS + PRIORITY] = mix(mix((deadline / 2 ** 32) | 0) ^ (deadline | 0));
    return node;
  }

  /** 0 for a row that is not in use. */
  deadlineOf(node: number): number {
    return this.#float(node, DEADLINE);
  }

  mantissaOf(node: number): number {
    return this.#float(node, MANTISSA);
  }

  exponentOf(node: number): number {
    return this.#float(node, EXPONENT);
  }

  setWeight(node: number, mantissa: number, exponent: number): void {
    const floats = this.floats[node >>> SHIFT];
    floats[(node & MASK) * FLOATS + MANTISSA] = mantissa;
    floats[(node & MASK) * FLOATS + EXPONENT] = exponent;
  }

  addSubtreeTo(total: ScaledSum, node: number): ScaledSum {
    const floats = this.floats[node >>> SHIFT];
    const start = (node & MASK) * FLOATS;
    return total.addTotal(floats[start + SUM], floats[start + GAIN], floats[start + SUM_EXPONENT]);
  }

  setSubtree(node: number, total: ScaledSum): void {
    const floats = this.floats[node >>> SHIFT];
    const start = (node & MASK) * FLOATS;
    floats[start + SUM] = total.sum;
    floats[start + GAIN] = total.gain;
    floats[start + SUM_EXPONENT] = total.exponent;
  }

  childOf(node: number, branch: Branch): number {
    return this.#int(node, CHILDREN + branch);
  }

  setChild(node: number, branch: Branch, child: number): void {
    this.ints[node >>> SHIFT][(node & MASK) * INTS + CHILDREN + branch] = child;
  }

  edgeOf(node: number): number {
    return this.#int(node, EDGE);
  }

  /** Whether `node` belongs nearer the root than `other`. */
  precedes(node: number, other: number): boolean {
    const lead = this.#int(node, PRIORITY) - this.#int(other, PRIORITY);
    return lead === 0 ? this.deadlineOf(node) > this.deadlineOf(other) : lead > 0;
  }

  #float(node: number, field: number): number {
    return this.floats[node >>> SHIFT][(node & MASK) * FLOATS + field];
  }

  #int(node: number, field: number): number {
    return this.ints[node >>> SHIFT][(node & MASK) * INTS + field];
  }
}
