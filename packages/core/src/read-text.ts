/** Up to here, gathering character codes beats the call into `TextDecoder`. */
const MAX_SHORT_BYTES = 32;

// `ignoreBOM` means that a leading U+FEFF is left in the text.
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const codesByLength = Array.from({ length: MAX_SHORT_BYTES + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

/** A flat string that shares nothing with `buffer`, or `undefined` if the bytes are not UTF-8. */
export function readText(buffer: Uint8Array, start: number, size: number): string | undefined {
  if (size <= MAX_SHORT_BYTES) {
    const codes = codesByLength[size];
    let allBits = 0;
    for (let i = 0; i < size; i++) allBits |= codes[i] = buffer[start + i];
    if (allBits < 0x80) return String.fromCharCode.apply(null, codes);
  }
  try {
    return utf8.decode(buffer.subarray(start, start + size));
  } catch {
    return undefined;
  }
}
