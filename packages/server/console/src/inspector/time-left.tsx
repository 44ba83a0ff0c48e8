import type { JSX } from "preact";
import { seconds } from "../data/changes.js";
import { useObservable } from "../data/observable.js";
import { spanText } from "../text/words.js";

/** Counts down by the browser's clock. */
export function TimeLeft({ expiresAt }: { expiresAt: Date | null }): JSX.Element {
  useObservable(seconds);
  if (expiresAt === null) return <>Never expires</>;
  const leftMs = 1000 * Math.ceil((expiresAt.getTime() - Date.now()) / 1000);
  return (
    <time dateTime={expiresAt.toJSON()} title={expiresAt.toLocaleString()}>
      {leftMs > 0 ? spanText(leftMs) : "None"}
    </time>
  );
}
