import type { ComponentChildren, JSX } from "preact";
import { numberText } from "../text/words.js";

export interface RankingRow {
  id: string;
  content: ComponentChildren;
  /** Shown as a number and as a bar. */
  amount?: number;
  isCurrent?: boolean;
  onChoose: () => void;
}

/** A list of things to choose from. It is one stop for Tab, and the arrow keys move within it. */
export function Ranking(props: {
  title: string;
  rows: RankingRow[];
  maxRows?: number;
}): JSX.Element | null {
  const { title, rows, maxRows = 100 } = props;
  if (rows.length === 0) return null;
  const shown = rows.slice(0, maxRows);
  const largest = Math.max(...shown.map(({ amount = 0 }) => Math.abs(amount)));
  const tabStop = shown.find(({ isCurrent }) => isCurrent) ?? shown[0];
  return (
    <section class="ranking">
      <h3>{title}</h3>
      <ol aria-label={title} onKeyDown={moveFocus}>
        {shown.map((row) => (
          <li key={row.id}>
            <button
              aria-current={row.isCurrent}
              tabIndex={row === tabStop ? 0 : -1}
              onClick={row.onChoose}
            >
              {row.content}
              {row.amount !== undefined && (
                <span
                  class="amount"
                  style={{ "--share": String(Math.abs(row.amount) / largest || 0) }}
                >
                  {numberText(row.amount)}
                </span>
              )}
            </button>
          </li>
        ))}
      </ol>
      {rows.length > maxRows && <p class="hint">and {numberText(rows.length - maxRows)} more</p>}
    </section>
  );
}

function moveFocus(event: KeyboardEvent): void {
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  const row = (event.target as Element).closest("li");
  const next = event.key === "ArrowDown" ? row?.nextElementSibling : row?.previousElementSibling;
  next?.querySelector("button")?.focus();
}
