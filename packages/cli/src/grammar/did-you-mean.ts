import { quote } from "@lantern/core/internal/api";

/** A sentence that offers the closest choice, after a full stop; empty if none is close. */
export function didYouMean(typed: string, choices: readonly string[]): string {
  const choice = closest(typed, choices);
  return choice === undefined ? "" : `. Did you mean ${quote(choice)}?`;
}

export function closest(typed: string, choices: readonly string[]): string | undefined {
  const word = typed.toLowerCase();
  let best: string | undefined;
  let fewest = Math.min(3, Math.floor(word.replace(/^--/, "").length / 3)) + 1;
  for (const choice of choices) {
    if (Math.abs(choice.length - word.length) >= fewest) continue;
    const edits = editDistance(word, choice);
    if (edits < fewest) [best, fewest] = [choice, edits];
  }
  return best ?? (word.length > 2 ? choices.find((choice) => choice.startsWith(word)) : undefined);
}

/** Swapping two neighbours counts as one edit, as it is one slip of the fingers. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(replaced, rows[i - 1][j] + 1, row[j - 1] + 1);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}
