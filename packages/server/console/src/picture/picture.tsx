import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { theme } from "../shell/theme.js";
import { visibleText } from "../text/values.js";
import { countText } from "../text/words.js";
import { IconButton } from "../ui/icon.js";
import { Drawing } from "./drawing.js";
import { colouredKinds, idOf, type Item, type Point, type Scene } from "./scene.js";

export interface PictureProps {
  scene: Scene;
  showsNames: boolean;
  picked: Item;
  /** Vertices and edges to light up. */
  lit?: readonly Item[];
  onPick: (item: Item) => void;
  /** A click on a vertex, or Enter. Default: to pick it. */
  onOpen?: (key: string) => void;
}

const ZOOM_STEP = 1.4;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export function Picture(props: PictureProps): JSX.Element {
  const { scene, showsNames, picked, lit = [], onPick } = props;
  const canvas = useRef<HTMLDivElement>(null);
  const drawing = useRef<Drawing>(null);
  const latest = useRef(props);
  latest.current = props;
  const [drawnSubject, setDrawnSubject] = useState<string>();

  useLayoutEffect(() => {
    const made = new Drawing(canvas.current!, {
      onDrawn: setDrawnSubject,
      onTap(item) {
        const { onOpen, onPick } = latest.current;
        if (item.length === 1 && onOpen) onOpen(item[0]);
        else onPick(item);
      },
    });
    drawing.current = made;
    const stopListening = theme.listen(made.repaint);
    return () => {
      stopListening();
      made.destroy();
    };
  }, []);
  useEffect(() => drawing.current!.show(scene, showsNames), [scene, showsNames]);
  useEffect(() => drawing.current!.emphasise(picked, lit), [idOf(picked), lit.map(idOf).join()]);
  useEffect(() => {
    if (picked.length === 1) drawing.current!.camera.reveal(picked[0]);
  }, [idOf(picked)]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { camera } = drawing.current!;
    if (Object.hasOwn(ARROWS, event.key)) {
      onPick([camera.nearest(picked[0], ARROWS[event.key]) ?? scene.vertices[0].key]);
    } else if (event.key === "Enter" && picked.length === 1) props.onOpen?.(picked[0]);
    else if (event.key === "+" || event.key === "=") camera.zoomBy(ZOOM_STEP);
    else if (event.key === "-") camera.zoomBy(1 / ZOOM_STEP);
    else if (event.key === "0") camera.frame();
    else return;
    event.preventDefault();
  }

  const zoomBy = (factor: number) => () => drawing.current!.camera.zoomBy(factor);
  const save = (): void => void drawing.current!.toImage().then((image) => download(image, scene));
  return (
    <div class="picture" aria-busy={drawnSubject !== scene.subject}>
      <div
        ref={canvas}
        class="canvas"
        role="application"
        aria-label="Graph. Arrow keys move between vertices."
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerDown={() => canvas.current!.focus({ focusVisible: false })}
      />
      <p class="unseen" aria-live="polite">
        {picked.map((text) => visibleText(text)).join(" ")}
      </p>
      <Legend scene={scene} />
      <div class="tools">
        <IconButton icon="minus" label="Zoom out" onClick={zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon="plus" label="Zoom in" onClick={zoomBy(ZOOM_STEP)} />
        <IconButton icon="fit" label="Show all" onClick={() => drawing.current!.camera.frame()} />
        <IconButton icon="save" label="Save as an image" onClick={save} />
      </div>
    </div>
  );
}

function Legend({ scene }: { scene: Scene }): JSX.Element {
  const { vertices, edges } = scene;
  return (
    <p class="legend">
      <span>
        {countText(vertices.length, "vertex", "vertices")}, {countText(edges.length, "edge")}
      </span>
      {colouredKinds(scene).map((kind, place) => (
        <span class="swatch" style={{ "--swatch": `var(--kind-${place})` }}>
          {kind}
        </span>
      ))}
    </p>
  );
}

function download(image: Blob, { vertices }: Scene): void {
  const link = document.createElement("a");
  link.download = `lantern-${vertices[0].key.slice(0, 60).replace(/[^\p{L}\d]+/gu, "-")}.png`;
  link.href = URL.createObjectURL(image);
  link.click();
  // The browser reads it after this task, and does not say when.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
