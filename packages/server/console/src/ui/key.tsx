import type { JSX } from "preact";
import { visibleText } from "../text/values.js";

/** A key, and beside it the vertex's name if it has one. */
export function Key({ text, name }: { text: string; name?: string }): JSX.Element {
  return (
    <span class="key">
      <bdi>{visibleText(text)}</bdi>
      {name !== undefined && name !== text && <bdi class="name">{visibleText(name)}</bdi>}
    </span>
  );
}
