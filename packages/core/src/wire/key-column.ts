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

// Shared, as V8 keeps accessors in the old heap, where a closure would keep each message alive.
const LAZY_KEYS = {
  get(this: KeyColumn): string[] {
    return (this.keys = this.packedKeys!.unpack());
  },
  set(this: KeyColumn, keys: string[]): void {
    delete this.packedKeys;
    Object.defineProperty(this, "keys", { value: keys, writable: true });
  },
};

export function readKeyColumn(reader: Reader, tag: number, message: KeyColumn): void {
  const packed = message.keys.length === 0 ? reader.packedKeys(tag) : undefined;
  if (packed === undefined) return reader.strings(tag, message.keys);
  Object.defineProperty(message, "keys", LAZY_KEYS);
  Object.defineProperty(message, "packedKeys", { value: packed, configurable: true });
}
