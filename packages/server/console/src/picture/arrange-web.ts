import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from "d3-force";
import { fanOut } from "./fan-out.js";
import type { Places, Point, Scene } from "./scene.js";

type Body = SimulationNodeDatum & Point & { key: string };

/** The longest that the layout keeps the page from answering. */
const SLICE_MS = 25;

/**
 * A force-directed layout, the same for the same scene. Vertices in `settled` do not move, so a
 * picture grows without being shuffled. Gives up early if `signal` aborts.
 */
export async function arrangeWeb(
  scene: Scene,
  settled: Places,
  showsNames: boolean,
  signal: AbortSignal,
): Promise<Places> {
  const bodies = startingBodies(scene, settled);
  const links = scene.edges
    .filter(({ tail, head }) => tail !== head)
    .map(({ tail, head }) => ({ source: bodies.get(tail)!, target: bodies.get(head)! }));
  // Names are longer than keys, and a few vertices may as well use the screen.
  const room = (showsNames ? 1.5 : 1) * Math.min(2, Math.max(1, 32 / bodies.size));
  const isLarge = bodies.size > 300;
  const ticks = isLarge ? 60 : 300;
  // A dense web pulls itself into a ball unless it is pushed apart harder than a tree.
  const repulsion = isLarge ? 140 : Math.min(1500, 60 + 150 * (links.length / bodies.size) ** 2);
  const simulation = forceSimulation([...bodies.values()])
    .stop()
    .alpha(0.6)
    .alphaDecay(1 - 0.002 ** (1 / ticks))
    .force("links", forceLink(links).distance(50 * room))
    .force(
      "repulsion",
      forceManyBody()
        .strength(-repulsion * room)
        .theta(isLarge ? 1.2 : 0.9),
    )
    .force("x", forceX().strength(0.05))
    .force("y", forceY().strength(0.05));
  if (!isLarge) simulation.force("captions", forceCollide(24 * room));

  let sliceEndMs = performance.now() + SLICE_MS;
  const isMoving = [...bodies.keys()].some((key) => !settled.has(key));
  for (let tick = 0; isMoving && tick < ticks && !signal.aborted; tick++) {
    simulation.tick();
    if (performance.now() < sliceEndMs) continue;
    await new Promise((resume) => setTimeout(resume));
    sliceEndMs = performance.now() + SLICE_MS;
  }
  const places: Places = new Map([...bodies].map(([key, { x, y }]) => [key, { x, y }]));
  return settled.size === 0 ? laidFlat(places) : places;
}

/** Turned so that its longest axis lies across the screen. */
function laidFlat(places: Places): Places {
  const points = [...places.values()];
  const mean = (of: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [meanX, meanY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const covariance = mean(({ x, y }) => (x - meanX) * (y - meanY));
  const excess = mean(({ x, y }) => (x - meanX) ** 2 - (y - meanY) ** 2);
  const tilt = Math.atan2(2 * covariance, excess) / 2;
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  return new Map(
    [...places].map(([key, { x, y }]) => [key, { x: x * cos + y * sin, y: y * cos - x * sin }]),
  );
}

function startingBodies(scene: Scene, settled: Places): Map<string, Body> {
  const bodies = new Map<string, Body>();
  for (const [key, place] of fanOut(scene, settled)) {
    const fixed = settled.get(key);
    bodies.set(key, { key, ...place, fx: fixed?.x, fy: fixed?.y });
  }
  return bodies;
}
