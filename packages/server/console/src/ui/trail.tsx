import type { Path } from "@lantern/client";
import type { JSX } from "preact";
import { visibleText } from "../text/values.js";

/** A path in one line, with an arrow for the way each edge is stored. */
export function Trail(props: { path: Path; captionOf?: (key: string) => string }): JSX.Element {
  const { path, captionOf = (key) => key } = props;
  return (
    <span class="trail">
      {path.keys.map((key, place) => (
        <>
          {place > 0 && (
            <span class="quiet">{path.edges[place - 1].head === key ? " → " : " ← "}</span>
          )}
          <bdi>{visibleText(captionOf(key), 60)}</bdi>
        </>
      ))}
    </span>
  );
}
