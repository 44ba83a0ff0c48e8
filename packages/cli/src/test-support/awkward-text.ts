import fc from "fast-check";

const PIECES = [
  ..."\"'\\#-= \t\n\r\0\x07\x7f\x9b\u00a0\u2028\u202e\ufeff<>&|;%`{}[]()…é中😀",
  ...["--", "--ttl", "\x1b[2J", "\\n", "\\N", "\\u0041", "&amp;", "__proto__", "1", "true", "a"],
];

/** Text that is full of what shells, terminals and markup give a meaning to. */
export const awkwardText = fc.string({
  unit: fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...PIECES) },
    fc.string({ unit: "binary", maxLength: 1 }),
  ),
  maxLength: 8,
});

export const awkwardKey = awkwardText.filter((text) => text !== "");

/** What a terminal would obey. Written apart from the product's own pattern, to check it. */
export function obeyedCharacters(text: string): string[] {
  return [...text].filter((character) => {
    const code = character.codePointAt(0)!;
    const isControl = (code < 0x20 && character !== "\n") || (code >= 0x7f && code <= 0x9f);
    return isControl || (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
  });
}
