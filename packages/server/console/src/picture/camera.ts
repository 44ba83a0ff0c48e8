import { select, type Selection } from "d3-selection";
import "d3-transition";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import type { Dot } from "./figure.js";
import { boundsOf, framing } from "./framing.js";
import type { Point } from "./scene.js";
import { mayCross, type Size, spotOf, type View } from "./view.js";

const [MIN_ZOOM, MAX_ZOOM] = [0.02, 8];
/** A handful of vertices should not fill the screen. */
const MAX_FRAMING_ZOOM = 1.2;
const GLIDE_MS = 260;
/** A press that moves no more pixels than this is a click. */
export const CLICK_DISTANCE = 4;
const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

/** Which part of a drawing is in view. It keeps everything in view until someone moves it. */
export class Camera {
  view: View = zoomIdentity;
  isSteered = false;
  readonly #surface: Selection<HTMLElement, unknown, null, undefined>;
  readonly #dots: () => readonly Dot[];
  readonly #zoom = zoom<HTMLElement, unknown>()
    .scaleExtent([MIN_ZOOM, MAX_ZOOM])
    .clickDistance(CLICK_DISTANCE);

  constructor(surface: HTMLElement, dots: () => readonly Dot[], onMove: () => void) {
    this.#dots = dots;
    this.#zoom.on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
      this.view = transform;
      if (sourceEvent) this.isSteered = true;
      onMove();
    });
    this.#surface = select(surface).call(this.#zoom).on("dblclick.zoom", null);
  }

  get size(): Size {
    const { clientWidth, clientHeight } = this.#surface.node()!;
    return { width: clientWidth, height: clientHeight };
  }

  frame({ isInstant = false } = {}): void {
    if (this.#dots().length === 0) return;
    const zooms = [MIN_ZOOM, MAX_FRAMING_ZOOM] as const;
    this.#moveTo(framing(boundsOf(this.#dots()), this.size, zooms), isInstant);
    this.isSteered = false;
  }

  keepFramed(): void {
    if (!this.isSteered) this.frame();
  }

  zoomBy(factor: number): void {
    const { x, y, k } = this.view;
    const { width, height } = this.size;
    this.isSteered = true;
    this.#centre({ x: (width / 2 - x) / k, y: (height / 2 - y) / k }, k * factor);
  }

  /** Moves only if the vertex is out of view. */
  reveal(key: string): void {
    const dot = this.isSteered ? this.#dotOf(key) : undefined;
    const { width, height } = this.size;
    if (dot && !mayCross([spotOf(dot, this.view)], { x: 0, y: 0 }, { x: width, y: height }))
      this.#centre(dot, this.view.k);
  }

  /** The nearest vertex in a direction, preferring those straight ahead. */
  nearest(from: string, direction: Point): string | undefined {
    const start = this.#dotOf(from);
    if (start === undefined) return undefined;
    let best = { key: from, cost: Infinity };
    for (const { item, x, y } of this.#dots()) {
      const ahead = (x - start.x) * direction.x + (y - start.y) * direction.y;
      const aside = Math.abs((x - start.x) * direction.y - (y - start.y) * direction.x);
      const cost = ahead + 2 * aside;
      if (ahead > 0 && cost < best.cost) best = { key: item[0], cost };
    }
    return best.key;
  }

  stop(): void {
    this.#surface.interrupt();
  }

  #dotOf(key: string): Dot | undefined {
    return this.#dots().find(({ item }) => item[0] === key);
  }

  #centre(place: Point, wantedZoom: number): void {
    const { width, height } = this.size;
    const k = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, wantedZoom));
    this.#moveTo({ k, x: width / 2 - k * place.x, y: height / 2 - k * place.y });
  }

  #moveTo({ x, y, k }: View, isInstant = false): void {
    const target = zoomIdentity.translate(x, y).scale(k);
    const isJump = isInstant || prefersStillness.matches;
    this.#zoom.transform(
      isJump ? this.#surface : this.#surface.transition().duration(GLIDE_MS),
      target,
    );
  }
}
