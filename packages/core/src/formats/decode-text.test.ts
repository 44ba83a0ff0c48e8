import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ChunkDecoder, decodeText } from "./decode-text.js";

const latin = (text: string) => Buffer.from(text, "latin1");
const utf16be = (text: string) => Buffer.from(text, "utf16le").swap16();

function inChunks(bytes: Uint8Array, size: number) {
  const decoder = new ChunkDecoder();
  let text = "";
  for (let at = 0; at < bytes.length; at += size) text += decoder.write(bytes.slice(at, at + size));
  return { text: text + decoder.end(), encoding: decoder.encoding };
}

describe("decodeText", () => {
  it.each([
    ["nothing", Buffer.alloc(0), "", "utf-8"],
    ["UTF-8", Buffer.from("Zoë 😀"), "Zoë 😀", "utf-8"],
    ["a byte-order mark", Buffer.from("\ufeffZoë"), "Zoë", "utf-8"],
    ["UTF-16", Buffer.from("\ufeffZoë 😀", "utf16le"), "Zoë 😀", "utf-16le"],
    ["big-endian UTF-16", utf16be("\ufeffZoë"), "Zoë", "utf-16be"],
    ["UTF-16 without a mark", Buffer.from("Zoë", "utf16le"), "Zoë", "utf-16le"],
    ["Windows-1252", latin("plain, \x93\x80 5\x94 caf\xe9"), "plain, “€ 5” café", "windows-1252"],
    ["Portuguese", latin("S\xe3o Jo\xe3o, a\xe7\xe3o"), "São João, ação", "windows-1252"],
  ])("reads %s, whole and in chunks", (_, bytes, text, encoding) => {
    expect(decodeText(bytes)).toEqual({ text, encoding });
    for (const size of [1, 2, 3, 5]) expect(inChunks(bytes, size)).toEqual({ text, encoding });
  });

  it.each([
    ["a stray byte in UTF-8", Buffer.concat([Buffer.from("é\nZo"), latin("\xeb!")])],
    ["UTF-8 after Windows-1252", Buffer.concat([latin("Zo\xeb\n"), Buffer.from("é")])],
    ["Cyrillic", latin("city\n\xcc\xee\xf1\xea\xe2\xe0")],
    ["Polish", latin("city\n\xa3\xf3d\x9f")],
    ["Shift JIS", latin("city\n\x83e\x83X\x83g")],
  ])("names the line of %s", (_, bytes) => {
    expect(() => decodeText(bytes, { encodingOption: "--encoding" })).toThrow(/line 2.*--encoding/);
    expect(() => inChunks(bytes, 1)).toThrow(/line 2/);
  });

  it("uses a given encoding, unless a mark says otherwise", () => {
    const options = { encoding: "cp1251" };
    expect(decodeText(latin("\xcc\xee\xf1\xea\xe2\xe0"), options).text).toBe("Москва");
    expect(decodeText(Buffer.from("\ufeffМосква"), options).text).toBe("Москва");
    expect(() => decodeText(latin("a"), { encoding: "klingon" })).toThrow(/"klingon"/);
  });

  it("gives any text back, wherever the chunks end", () => {
    fc.assert(
      fc.property(
        fc.string({ unit: "binary" }),
        fc.constantFrom("utf8" as const, "utf16le" as const),
        fc.integer({ min: 1, max: 9 }),
        (text, encoding, size) => {
          expect(inChunks(Buffer.from(`\ufeffa${text}`, encoding), size).text).toBe(`a${text}`);
        },
      ),
    );
  });
});
