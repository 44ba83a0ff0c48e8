import { quote } from "../quote.js";
import { invalid } from "./arguments.js";

/** Like `JSON.stringify`, but refuses whatever would not come back as it went in. */
export function jsonText(root: object, owner: string = "value"): string {
  try {
    return JSON.stringify(root, function (this: Record<string, unknown>, name: string): unknown {
      // Read from the holder, as the replacer's own argument has already been through toJSON.
      const value = this[name];
      if (isJson(value) || (value === undefined && !Array.isArray(this))) return value;
      const place = value === root ? owner : `${owner}'s field ${quote(name)}`;
      throw invalid(`${place} is ${describe(value)}, which JSON cannot hold`);
    });
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    throw invalid(`${owner} contains itself or is nested too deeply, so JSON cannot hold it`);
  }
}

function isJson(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value !== "object") return typeof value === "string" || typeof value === "boolean";
  return value === null || Array.isArray(value) || isPlainObject(value);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  // Not a comparison with Object.prototype, which differs between realms.
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function describe(value: unknown): string {
  if (typeof value === "object") return `an instance of ${value?.constructor?.name}`;
  return typeof value === "bigint" ? "a bigint" : quote(value);
}
