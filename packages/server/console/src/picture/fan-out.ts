import { neighboursIn, type Places, type Scene } from "./scene.js";

const RING_GAP = 90;
const NEWCOMER_REACH = 40;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * First places for a force-directed layout, which cannot undo a crossing by itself. A breadth-first
 * tree is drawn in rings, with a sector for each branch. In a picture that has `settled` vertices,
 * a newcomer starts beside the vertex that led to it.
 */
export function fanOut(scene: Scene, settled: Places): Places {
  const places: Places = new Map();
  const branches = breadthFirst(scene);
  for (const branch of branches.toReversed()) {
    branch.leaves ||= 1;
    if (branch.parent) branch.parent.leaves += branch.leaves;
  }
  const [top] = branches;
  const anglePerLeaf = (2 * Math.PI) / top.leaves;
  for (const [order, branch] of branches.slice(1).entries()) {
    const parent = branch.parent!;
    branch.nextAngle = parent.nextAngle;
    parent.nextAngle += branch.leaves * anglePerLeaf;
    const beside = settled.size > 0 && places.get(parent.key);
    const { x, y } = beside || { x: 0, y: 0 };
    const angle = beside ? order * GOLDEN_ANGLE : (branch.nextAngle + parent.nextAngle) / 2;
    const reach = beside ? NEWCOMER_REACH : branch.ring * RING_GAP;
    const place = { x: x + reach * Math.cos(angle), y: y + reach * Math.sin(angle) };
    places.set(branch.key, settled.get(branch.key) ?? place);
  }
  return places;
}

interface Branch {
  key: string;
  parent?: Branch;
  ring: number;
  leaves: number;
  /** Where the sector of its next child starts. */
  nextAngle: number;
}

/** Parents come before their children. The first is no vertex: it holds each connected part. */
function breadthFirst(scene: Scene): Branch[] {
  const unreached = neighboursIn(scene);
  const neighbours = new Map(unreached);
  const branches: Branch[] = [{ key: "", ring: -1, leaves: 0, nextAngle: 0 }];
  function reach(key: string, parent: Branch): void {
    if (!unreached.delete(key)) return;
    branches.push({ key, parent, ring: parent.ring + 1, leaves: 0, nextAngle: 0 });
  }
  for (const root of unreached.keys()) {
    let next = branches.length;
    for (reach(root, branches[0]); next < branches.length; next++) {
      for (const key of neighbours.get(branches[next].key)!) reach(key, branches[next]);
    }
  }
  return branches;
}
