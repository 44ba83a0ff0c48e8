import { type D3DragEvent, drag } from "d3-drag";
import { select } from "d3-selection";
import { CLICK_DISTANCE } from "./camera.js";
import type { Figure, Mark } from "./figure.js";
import { dotAt, markAt } from "./mark-at.js";
import type { Point } from "./scene.js";
import { distance, spotOf, type View } from "./view.js";

export interface PointerEvents {
  shown(): { figure: Figure; view: View };
  onPoint(mark: Mark | undefined): void;
  onTap(mark: Mark | undefined): void;
  /** By its id, since a write may replace the figure during a drag. */
  onDrag(id: string, place: Point): void;
}

type Grip = Point & { id: string };

/** A press that misses every vertex goes on to the canvas's parent, which pans. */
export function followPointer(canvas: HTMLCanvasElement, events: PointerEvents): void {
  function under({ offsetX, offsetY }: MouseEvent): Mark | undefined {
    const { figure, view } = events.shown();
    return markAt(figure, view, { x: offsetX, y: offsetY });
  }
  canvas.addEventListener("click", (event) => events.onTap(under(event)));
  canvas.addEventListener("pointerleave", () => events.onPoint(undefined));
  canvas.addEventListener("pointermove", (event) => {
    if (event.buttons === 0) events.onPoint(under(event));
  });

  let hasLeft = false;
  const dragging = drag<HTMLCanvasElement, unknown, Grip | undefined>()
    .container(canvas)
    .clickDistance(CLICK_DISTANCE)
    .subject((spot: Point) => {
      const { figure, view } = events.shown();
      const dot = dotAt(figure, view, spot);
      hasLeft = false;
      return dot && { id: dot.id, ...spotOf(dot, view) };
    })
    .on("drag", ({ subject, x, y }: D3DragEvent<HTMLCanvasElement, unknown, Grip>) => {
      const { view } = events.shown();
      hasLeft ||= distance(subject, { x, y }) > CLICK_DISTANCE;
      if (hasLeft)
        events.onDrag(subject.id, { x: (x - view.x) / view.k, y: (y - view.y) / view.k });
    });
  select(canvas).call(dragging);
}
