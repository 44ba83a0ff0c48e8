// A scene on a canvas.
//
// Invariants:
// - A new scene on the same subject moves no vertex of a web.
// - Scenes are laid out one at a time. Of those that come meanwhile, only the last is drawn.
// - Every change repaints the whole canvas, at most once a frame. Nothing is cached between frames.
import { arrangeColumns } from "./arrange-columns.js";
import { arrangeWeb } from "./arrange-web.js";
import { Camera } from "./camera.js";
import { type Emphasis, emphasisOf } from "./emphasis.js";
import { EMPTY_FIGURE, type Figure, figureOf, type Mark } from "./figure.js";
import { followPointer } from "./follow-pointer.js";
import { imageOf } from "./image-of.js";
import { paint } from "./paint.js";
import type { Item, Places, Point, Scene } from "./scene.js";
import { themeColours } from "./sheet.js";

export interface DrawingEvents {
  /** The empty item is the background. */
  onTap(item: Item): void;
  onDrawn(subject: string): void;
}

export class Drawing {
  readonly camera: Camera;
  figure: Figure = EMPTY_FIGURE;
  emphasis: Emphasis = emphasisOf(EMPTY_FIGURE, [], []);
  readonly #canvas = document.createElement("canvas");
  readonly #events: DrawingEvents;
  readonly #resizes: ResizeObserver;
  #subject: string | undefined;
  #emphasised: { picked: Item; lit: readonly Item[] } = { picked: [], lit: [] };
  #pointed: Mark | undefined;
  #next: { scene: Scene; showsNames: boolean } | undefined;
  #underWay: { subject: string; controller: AbortController } | undefined;
  #frame: number | undefined;

  constructor(container: HTMLElement, events: DrawingEvents) {
    this.#events = events;
    this.camera = new Camera(container, () => this.figure.dots, this.repaint);
    // A canvas has no elements for a test, or for the browser's tools, to look at.
    Object.assign(container, { drawing: this }).append(this.#canvas);
    followPointer(this.#canvas, {
      shown: () => ({ figure: this.figure, view: this.camera.view }),
      onTap: (mark) => events.onTap(mark?.item ?? []),
      onPoint: (mark) => this.#point(mark),
      onDrag: (id, place) => this.#move(id, place),
    });
    this.#resizes = new ResizeObserver(() => {
      this.camera.keepFramed();
      this.#paint();
    });
    this.#resizes.observe(container);
    document.fonts.addEventListener("loadingdone", this.repaint);
  }

  show(scene: Scene, showsNames: boolean): void {
    this.#next = { scene, showsNames };
    if (this.#underWay === undefined) void this.#drawWaiting();
    else if (this.#underWay.subject !== scene.subject) this.#underWay.controller.abort();
  }

  /** Rings `picked`, and dims all but `lit`. */
  emphasise(picked: Item, lit: readonly Item[]): void {
    this.#emphasised = { picked, lit };
    this.emphasis = emphasisOf(this.figure, picked, lit);
    this.repaint();
  }

  readonly repaint = (): void => {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      this.#paint();
    });
  };

  toImage(): Promise<Blob> {
    return imageOf(this.figure, this.emphasis);
  }

  destroy(): void {
    this.#next = undefined;
    this.#underWay?.controller.abort();
    this.#resizes.disconnect();
    this.camera.stop();
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    document.fonts.removeEventListener("loadingdone", this.repaint);
  }

  async #drawWaiting(): Promise<void> {
    while (this.#next !== undefined) {
      const { scene, showsNames } = this.#next;
      const controller = new AbortController();
      this.#next = undefined;
      this.#underWay = { subject: scene.subject, controller };
      const places =
        scene.arrangement === "columns"
          ? arrangeColumns(scene)
          : await arrangeWeb(scene, this.#settled(scene), showsNames, controller.signal);
      if (controller.signal.aborted) continue;
      // A vertex may have been dragged meanwhile.
      const kept = this.#settled(scene);
      this.#draw(scene, figureOf(scene, new Map([...places, ...kept]), showsNames));
    }
    this.#underWay = undefined;
  }

  #settled({ subject, arrangement }: Scene): Places {
    const dots = subject === this.#subject && arrangement === "web" ? this.figure.dots : [];
    return new Map(dots.map(({ item, x, y }) => [item[0], { x, y }]));
  }

  #draw({ subject }: Scene, figure: Figure): void {
    const known = new Set(this.figure.dots.map(({ id }) => id));
    const isNewSubject = subject !== this.#subject;
    this.#subject = subject;
    this.figure = figure;
    this.#point([...figure.dots, ...figure.lines].find(({ id }) => id === this.#pointed?.id));
    this.emphasise(this.#emphasised.picked, this.#emphasised.lit);
    if (isNewSubject) this.camera.frame({ isInstant: true });
    else if (figure.dots.some(({ id }) => !known.has(id))) this.camera.keepFramed();
    this.#events.onDrawn(subject);
  }

  #point(mark: Mark | undefined): void {
    if (mark === this.#pointed) return;
    this.#pointed = mark;
    this.#canvas.classList.toggle("pointing", mark !== undefined);
    this.repaint();
  }

  #move(id: string, place: Point): void {
    const dot = this.figure.dots.find((other) => other.id === id);
    if (dot) Object.assign(dot, place);
    this.camera.isSteered = true;
    this.repaint();
  }

  #paint(): void {
    const canvas = this.#canvas;
    const { view, size } = this.camera;
    const [width, height] = [size.width, size.height].map((n) => Math.round(n * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d")!;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const shown = { figure: this.figure, view, pointed: this.#pointed, ...this.emphasis };
    paint({ pen, colour: themeColours(), ...size, ...shown });
  }
}
