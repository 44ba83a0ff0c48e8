/** Union-find over the integers below `count`, by size and with path halving. */
export class DisjointSets {
  /** A member's parent, or minus the size of the set that it leads. */
  readonly #parents: Int32Array;

  constructor(count: number) {
    this.#parents = new Int32Array(count).fill(-1);
  }

  find(member: number): number {
    const parents = this.#parents;
    while (parents[member] >= 0) {
      if (parents[parents[member]] >= 0) parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  /** Returns false if the two were in one set already. */
  join(one: number, other: number): boolean {
    const parents = this.#parents;
    const first = this.find(one);
    const second = this.find(other);
    if (first === second) return false;
    const larger = parents[first] <= parents[second] ? first : second;
    const smaller = first + second - larger;
    parents[larger] += parents[smaller];
    parents[smaller] = larger;
    return true;
  }
}
