import type { JSX } from "preact";

export const HISTORY_LENGTH = 60;
const HEIGHT = 20;

/** A figure, over a line of its recent values. The line's scale starts at zero. */
export function Tile(props: {
  title: string;
  history: (number | undefined)[];
  format: (figure: number) => string;
}): JSX.Element {
  const figures = props.history.filter((figure) => figure !== undefined);
  const top = Math.max(...figures) || 1;
  const step = HISTORY_LENGTH / Math.max(1, figures.length - 1);
  const line = (figures.length === 1 ? [...figures, ...figures] : figures)
    .map((figure, place) => `${place * step},${HEIGHT - ((HEIGHT - 2) * figure) / top}`)
    .join(" ");
  return (
    <section class="card tile" aria-label={props.title}>
      <h3>{props.title}</h3>
      <p>{figures.length === 0 ? "–" : props.format(figures.at(-1)!)}</p>
      <svg viewBox={`0 0 ${HISTORY_LENGTH} ${HEIGHT + 1}`} preserveAspectRatio="none" aria-hidden>
        <polygon points={`0,${HEIGHT + 1} ${line} ${HISTORY_LENGTH},${HEIGHT + 1}`} />
        <polyline points={line} />
      </svg>
    </section>
  );
}
