import type { Core } from "cytoscape";
import type { Look } from "./elements.js";
import { idOf, type Places, type Point } from "./scene.js";

const MARGIN = 44;
/** A handful of vertices should not fill the screen. */
const MAX_FRAMING_ZOOM = 1.2;
const GLIDE_MS = 260;
const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

/** Which part of a drawing is in view. It keeps everything in view until someone moves it. */
export class Camera {
  readonly #cy: Core;
  #isSteered = false;

  constructor(cy: Core) {
    this.#cy = cy;
    cy.on("dragpan scrollzoom pinchzoom drag", () => (this.#isSteered = true));
    cy.on("resize", () => this.keepFramed());
  }

  frame({ isInstant = false } = {}): void {
    const cy = this.#cy;
    this.#isSteered = false;
    if (cy.nodes().empty()) return;
    const { x1, y1, w, h } = cy.nodes().boundingBox();
    const fitting = Math.min((cy.width() - 2 * MARGIN) / w, (cy.height() - 2 * MARGIN) / h);
    this.#look({ x: x1 + w / 2, y: y1 + h / 2 }, Math.min(fitting, MAX_FRAMING_ZOOM), isInstant);
  }

  keepFramed(): void {
    if (!this.#isSteered) this.frame();
  }

  zoomBy(factor: number): void {
    const { x1, y1, w, h } = this.#cy.extent();
    this.#isSteered = true;
    this.#look({ x: x1 + w / 2, y: y1 + h / 2 }, this.#cy.zoom() * factor);
  }

  /** Moves only if the vertex is out of view. */
  reveal(key: string): void {
    const place = this.#cy.getElementById(idOf([key])).position() as Point | undefined;
    const { x1, x2, y1, y2 } = this.#cy.extent();
    if (place && (place.x < x1 || place.x > x2 || place.y < y1 || place.y > y2)) {
      this.#look(place, this.#cy.zoom());
    }
  }

  places(): Places {
    const nodes = this.#cy.nodes();
    return new Map(nodes.map((node) => [(node.data() as Look).item[0], { ...node.position() }]));
  }

  /** The nearest vertex in a direction, preferring those straight ahead. */
  nearest(from: string, direction: Point): string | undefined {
    const places = this.places();
    const start = places.get(from);
    if (start === undefined) return undefined;
    let best = { key: from, cost: Infinity };
    for (const [key, { x, y }] of places) {
      const ahead = (x - start.x) * direction.x + (y - start.y) * direction.y;
      const aside = Math.abs((x - start.x) * direction.y - (y - start.y) * direction.x);
      if (ahead > 0 && ahead + 2 * aside < best.cost) best = { key, cost: ahead + 2 * aside };
    }
    return best.key;
  }

  #look(centre: Point, wantedZoom: number, isInstant = false): void {
    const cy = this.#cy;
    const zoom = Math.min(cy.maxZoom(), Math.max(cy.minZoom(), wantedZoom));
    const pan = { x: cy.width() / 2 - zoom * centre.x, y: cy.height() / 2 - zoom * centre.y };
    cy.stop(true);
    if (isInstant || prefersStillness.matches) cy.viewport({ zoom, pan });
    else cy.animate({ zoom, pan }, { duration: GLIDE_MS, easing: "ease-out-cubic" });
  }
}
