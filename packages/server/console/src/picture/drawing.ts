// A scene on a Cytoscape canvas.
//
// Invariants:
// - Users' text reaches Cytoscape only as data and as ids. It is never part of a selector.
// - A new scene on the same subject changes only what differs, and moves no vertex of a web.
// - Scenes are laid out one at a time. Of those that come meanwhile, only the last is drawn.
import cytoscape, { type Core, type ElementDefinition, type Singular } from "cytoscape";
import { arrangeColumns } from "./arrange-columns.js";
import { arrangeWeb } from "./arrange-web.js";
import { Camera } from "./camera.js";
import { elementsOf, type Look } from "./elements.js";
import { imageOf } from "./image-of.js";
import { idOf, type Item, type Places, type Point, type Scene } from "./scene.js";
import { stylesheet } from "./stylesheet.js";

const CROWDED_EDGES = 400;

export interface DrawingEvents {
  /** The empty item is the background. */
  onTap(item: Item): void;
  onDrawn(subject: string): void;
}

export class Drawing {
  readonly camera: Camera;
  readonly #cy: Core;
  readonly #events: DrawingEvents;
  #subject: string | undefined;
  #isCrowded = false;
  #emphasis: { picked: Item; lit: readonly Item[] } = { picked: [], lit: [] };
  #next: { scene: Scene; showsNames: boolean } | undefined;
  #underWay: { subject: string; controller: AbortController } | undefined;

  constructor(container: HTMLElement, events: DrawingEvents) {
    this.#events = events;
    this.#cy = cytoscape({
      container,
      style: stylesheet(false),
      minZoom: 0.05,
      maxZoom: 4,
      autounselectify: true,
      boxSelectionEnabled: false,
    });
    this.camera = new Camera(this.#cy);
    this.#cy.on("tap", ({ target }) => {
      events.onTap(target === this.#cy ? [] : lookOf(target as Singular).item);
    });
    this.#cy.on("mouseover mouseout", "node, edge", ({ type, target }) => {
      (target as Singular).toggleClass("pointed", type === "mouseover");
      container.classList.toggle("pointing", type === "mouseover");
    });
  }

  show(scene: Scene, showsNames: boolean): void {
    this.#next = { scene, showsNames };
    if (this.#underWay === undefined) void this.#drawWaiting();
    else if (this.#underWay.subject !== scene.subject) this.#underWay.controller.abort();
  }

  /** Rings `picked`, and dims all but `lit`. With nothing lit, the edges of `picked` light up. */
  emphasise(picked: Item, lit: readonly Item[]): void {
    this.#emphasis = { picked, lit };
    const cy = this.#cy;
    const chosen = cy.getElementById(idOf(picked));
    const bright = cy.collection();
    for (const item of lit) bright.merge(cy.getElementById(idOf(item)));
    if (lit.length === 0) bright.merge(chosen).merge(chosen.connectedEdges());
    bright.merge(bright.connectedNodes()).merge(chosen);
    cy.batch(() => {
      cy.elements().forEach((element) => {
        const isLit = bright.has(element);
        element.toggleClass("lit", isLit).toggleClass("picked", element.same(chosen));
        element.toggleClass("dim", !isLit && lit.length > 0 && !this.#isCrowded);
      });
    });
  }

  restyle(): void {
    this.#cy.style(stylesheet(this.#isCrowded));
  }

  toImage(): Promise<Blob> {
    return imageOf(this.#cy);
  }

  destroy(): void {
    this.#next = undefined;
    this.#underWay?.controller.abort();
    this.#cy.destroy();
  }

  async #drawWaiting(): Promise<void> {
    while (this.#next !== undefined) {
      const { scene, showsNames } = this.#next;
      const controller = new AbortController();
      this.#next = undefined;
      this.#underWay = { subject: scene.subject, controller };
      const settled =
        scene.subject === this.#subject ? this.camera.places() : (new Map() as Places);
      const places =
        scene.arrangement === "columns"
          ? arrangeColumns(scene)
          : await arrangeWeb(scene, settled, showsNames, controller.signal);
      if (!controller.signal.aborted) this.#draw(scene, elementsOf(scene, showsNames), places);
    }
    this.#underWay = undefined;
  }

  #draw(scene: Scene, elements: ElementDefinition[], places: Places): void {
    const cy = this.#cy;
    const isNewSubject = scene.subject !== this.#subject;
    this.#subject = scene.subject;
    const ids = new Set(elements.map(({ data }) => data.id));
    const added = elements.filter(({ data }) => cy.getElementById(data.id!).empty());
    const placeOf = ({ item }: Look): Point => places.get(item[0])!;
    const removed = cy.elements().filter((element) => !ids.has(element.id()));
    cy.batch(() => {
      cy.remove(removed);
      if (scene.edges.length > CROWDED_EDGES !== this.#isCrowded) {
        this.#isCrowded = !this.#isCrowded;
        this.restyle();
      }
      for (const { data } of elements) update(cy.getElementById(data.id!), data as Look);
      if (isNewSubject || scene.arrangement === "columns")
        cy.nodes().positions((node) => placeOf(lookOf(node)));
      cy.add(
        added.map(({ data }) =>
          data.source ? { data } : { data, position: placeOf(data as Look) },
        ),
      );
    });
    if (added.length > 0 || removed.nonempty()) {
      this.emphasise(this.#emphasis.picked, this.#emphasis.lit);
    }
    if (isNewSubject) this.camera.frame({ isInstant: true });
    else if (added.length > 0) this.camera.keepFramed();
    this.#events.onDrawn(scene.subject);
  }
}

const lookOf = (element: { data(): unknown }): Look => element.data() as Look;

function update(element: Singular, look: Look): void {
  if (element.length === 0) return;
  for (const field of ["caption", "size", "tone", "role", "side"] as const) {
    if (lookOf(element)[field] !== look[field]) element.data(field, look[field]);
  }
}
