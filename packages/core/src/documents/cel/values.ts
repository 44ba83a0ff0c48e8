// Between plain JavaScript values and CEL's.
import {
  type CelInput,
  celList,
  celMap,
  type CelValue,
  isCelList,
  isCelMap,
  isCelUint,
} from "@bufbuild/cel";
import { toJson as messageToJson } from "@bufbuild/protobuf";
import { isReflectMessage } from "@bufbuild/protobuf/reflect";
import { timestampFromDate } from "@bufbuild/protobuf/wkt";
import type { Json } from "../json.js";
import { toBase64 } from "../../encodings.js";
import { charge, chargeFor } from "./meter.js";

const MAX_DEPTH = 100;

/**
 * Objects become maps, numbers doubles, bigints ints and dates timestamps. A property that is
 * `undefined` is absent. Nothing is converted until the expression reads it.
 */
export function toCelInput(value: unknown): CelInput {
  if (typeof value !== "object" || value === null) return (value ?? null) as CelInput;
  if (value instanceof Uint8Array) return value;
  if (value instanceof Date) return timestampFromDate(value);
  if (Array.isArray(value)) {
    charge(value.length / 4);
    return celList(value.map(toCelInput));
  }
  const map = celMap(new ObjectView(value as Record<string, unknown>));
  map.has = hasKey;
  return map;
}

/** The library takes a null value for a missing one, which CEL does not. */
function hasKey(this: ReadonlyMap<unknown, unknown>, key: unknown): boolean {
  return this.get(key) !== undefined;
}

/** An object's own properties. The library's own conversion trips over one named `constructor`. */
class ObjectView implements ReadonlyMap<string, CelInput> {
  readonly #object: Record<string, unknown>;
  #converted: Map<string, CelInput> | undefined = undefined;
  #whole: Map<string, CelInput> | undefined = undefined;

  constructor(object: Record<string, unknown>) {
    this.#object = object;
  }

  get(key: unknown): CelInput | undefined {
    if (typeof key !== "string" || !Object.hasOwn(this.#object, key)) return undefined;
    const value = this.#object[key];
    if (typeof value !== "object" || value === null) return value as CelInput | undefined;
    const converted = this.#converted?.get(key) ?? toCelInput(value);
    (this.#converted ??= new Map()).set(key, converted);
    return converted;
  }

  has(key: unknown): boolean {
    return this.get(key) !== undefined;
  }

  get size(): number {
    return this.#all().size;
  }

  keys(): MapIterator<string> {
    charge(this.size / 4);
    return this.#all().keys();
  }

  values(): MapIterator<CelInput> {
    return this.#all().values();
  }

  entries(): MapIterator<[string, CelInput]> {
    return this.#all().entries();
  }

  [Symbol.iterator](): MapIterator<[string, CelInput]> {
    return this.entries();
  }

  forEach(visit: (value: CelInput, key: string, map: this) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }

  #all(): Map<string, CelInput> {
    if (this.#whole !== undefined) return this.#whole;
    const keys = Object.keys(this.#object).filter((key) => this.#object[key] !== undefined);
    charge(keys.length);
    return (this.#whole = new Map(keys.map((key) => [key, this.get(key)!])));
  }
}

/** As CEL maps its values to JSON: bytes as base64, times as RFC 3339, every number a double. */
export function toJson(value: CelValue, depth: number = 0): Json {
  charge(1);
  if (depth > MAX_DEPTH) throw new Error("the value is nested too deeply");
  if (isCelList(value)) return Array.from(value, (item) => toJson(item, depth + 1));
  if (isCelMap(value)) {
    const entries = Array.from(value, ([key, item]): [string, Json] => {
      chargeFor(key);
      return [String(isCelUint(key) ? key.value : key), toJson(item, depth + 1)];
    });
    return Object.fromEntries(entries);
  }
  chargeFor(value, value instanceof Uint8Array ? 4 : undefined);
  if (value instanceof Uint8Array) return toBase64(value);
  if (isCelUint(value)) return Number(value.value);
  if (typeof value === "bigint") return Number(value);
  if (isReflectMessage(value)) return messageToJson(value.desc, value.message);
  if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`JSON has no ${value}`);
  if (typeof value === "object" && value !== null) throw new Error("a type has no JSON form");
  return value;
}
