// A spreadsheet runs a cell that starts with = + - or @. A leading apostrophe keeps it text. Cells
// that only look guarded get one more, so that reading can always take exactly one away.
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const NEGATIVE_NUMBER = /^'*-\d+(?:\.\d+)?$/;

function needsGuard(cell: string): boolean {
  return FORMULA.test(cell) && !NEGATIVE_NUMBER.test(cell);
}

export function guardFormula(cell: string): string {
  return needsGuard(cell) ? `'${cell}` : cell;
}

export function unguardFormula(cell: string): string {
  return cell.startsWith("'") && needsGuard(cell) ? cell.slice(1) : cell;
}
