// Decodes the `keys` of `EdgeColumns`, for the generated decoder.
//
// A long column of ASCII keys is kept as `packedKeys`, for the planner. Whatever else asks for
// `keys`, such as an access rule, gets a plain list, and from then on the message has only that.
import type { PackedKeys } from "../store/packed-keys.js";
import type { Reader } from "./reader.js";

interface KeyColumn {
  keys: string[];
  packedKeys?: PackedKeys;
}

export function readKeyColumn(reader: Reader, tag: number, message: KeyColumn): void {
  const packed = message.keys.length === 0 ? reader.packedKeys(tag) : undefined;
  if (packed === undefined) return reader.strings(tag, message.keys);
  const settle = (keys: string[]): string[] => {
    delete message.packedKeys;
    Object.defineProperty(message, "keys", { value: keys, writable: true });
    return keys;
  };
  Object.defineProperties(message, {
    keys: { get: () => settle(packed.unpack()), set: settle },
    packedKeys: { value: packed, configurable: true },
  });
}
