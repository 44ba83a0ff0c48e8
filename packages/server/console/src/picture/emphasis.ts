import type { Figure, Mark } from "./figure.js";
import { idOf, type Item } from "./scene.js";

export interface Emphasis {
  picked?: Mark;
  lit: ReadonlySet<Mark>;
  dimsTheRest: boolean;
}

/** An edge lights its ends. With nothing `lit`, the edges of `picked` light up, and none is dimmed. */
export function emphasisOf(figure: Figure, picked: Item, lit: readonly Item[]): Emphasis {
  const marks: Mark[] = [...figure.dots, ...figure.lines];
  const pickedId = idOf(picked);
  const ids = new Set([pickedId, ...lit.map(idOf)]);
  const bright = new Set(marks.filter(({ id }) => ids.has(id)));
  for (const line of figure.lines) {
    const isAtPicked = line.tail.id === pickedId || line.head.id === pickedId;
    if (bright.has(line) || (isAtPicked && lit.length === 0))
      bright.add(line).add(line.tail).add(line.head);
  }
  return {
    picked: marks.find(({ id }) => id === pickedId),
    lit: bright,
    dimsTheRest: lit.length > 0,
  };
}
