import type { Emphasis } from "./emphasis.js";
import type { Figure, Mark } from "./figure.js";
import type { Size, View } from "./view.js";

/** All that one painting needs. */
export interface Sheet extends Size, Emphasis {
  pen: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;
  figure: Figure;
  view: View;
  pointed?: Mark;
  /** A colour of the theme, by its name without dashes. */
  colour: (name: string) => string;
}

/** The colours of the theme as it is now. */
export function themeColours(): Sheet["colour"] {
  const style = getComputedStyle(document.documentElement);
  const known: Record<string, string> = {};
  return (name) => (known[name] ??= style.getPropertyValue(`--${name}`).trim());
}
