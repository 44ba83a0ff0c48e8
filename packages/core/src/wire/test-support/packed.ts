import { PackedKeys } from "../../store/packed-keys.js";

/** As a decoder would leave them, however few they are. */
export function packed(keys: string[]): PackedKeys | undefined {
  const series = keys.map((key) => String.fromCharCode(key.length) + key).join("\n");
  return PackedKeys.from(Buffer.from(series, "latin1"), keys.length);
}
