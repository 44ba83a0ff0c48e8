/** What a token or a scope may be made of: no spaces, and nothing that a header cannot carry. */
export function isVisibleAscii(text: string): boolean {
  return /^[\x21-\x7e]+$/.test(text);
}
