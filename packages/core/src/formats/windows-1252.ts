// Node 20's TextDecoder reads Windows-1252 as ISO 8859-1, which loses € and the curly quotes.
const FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const LATIN = new TextDecoder("windows-1252");

export function decodeWindows1252(bytes: Uint8Array): string {
  return LATIN.decode(bytes).replace(/[\x80-\x9f]/g, (c) => FROM_0X80[c.charCodeAt(0) - 0x80]);
}

/** What other encodings look like when they are read as Windows-1252, and Western text does not. */
const UNLIKELY = new RegExp(
  [
    // Bytes that it leaves undefined, and the lead bytes of Japanese kana.
    /[\x81\x8d\x8f\x90\x9dƒ]|‚[^\0-\x7f]/,
    // UTF-8.
    /[ÂÃ][^\0-\x7fÀ-ÿ]|â€/,
    // A word in another alphabet, or in Chinese or Korean.
    /[¡-ÿ]{4}/,
    // Central European letters, which turn into signs inside words.
    /[£¥¯³¹¾][a-zà-ÿ]|[a-z]¿[a-z]|[a-z]Ÿ/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
);

/** Where text that was read as Windows-1252 first shows that it is not, or -1. */
export function firstUnlikelyIndex(text: string): number {
  return text.search(UNLIKELY);
}
