// What a terminal would obey rather than show: control characters, line separators and the marks
// that reorder text. Lone surrogates and the two non-characters are here too, as XML forbids them.
const CONTROLS = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu;

export function hasControls(text: string): boolean {
  return text.search(CONTROLS) !== -1;
}

export function escapeControls(text: string): string {
  return text.replace(CONTROLS, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A JSON string that is harmless to a terminal. */
export function quoted(text: string): string {
  return escapeControls(JSON.stringify(text));
}

/** The text itself if it can be read as it is, and otherwise quoted. No two texts look the same. */
export function visible(text: string): string {
  return /^$|^["\s]|\s$/.test(text) || hasControls(text) ? quoted(text) : text;
}
