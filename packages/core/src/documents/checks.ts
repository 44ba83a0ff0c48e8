// The rules that names and attributes must meet, whichever door they came in by.
import { invalid, mustBe, required, text } from "../api/arguments.js";
import { isPlainObject } from "../api/json-text.js";
import { checkValue, MAX_TIME_MS } from "../store/checks.js";
import type { Limits } from "../store/limits.js";
import type { Attributes, DocInput, Ref } from "./types.js";

export const ANY_TYPE = "*";
const MAX_NAME_LENGTH = 225;
/** Protobuf libraries read 100 nested messages, and each level of a Struct takes three. */
const MAX_ATTRIBUTE_DEPTH = 30;

export function checkName(name: string, value: unknown): string {
  const given = text(name, value ?? "");
  const isTooLong =
    given.length > 2 * MAX_NAME_LENGTH ||
    (given.length > MAX_NAME_LENGTH && [...given].length > MAX_NAME_LENGTH);
  if (given === "" || isTooLong || given.includes("\n")) {
    throw mustBe(name, `1 to ${MAX_NAME_LENGTH} characters on one line`, given);
  }
  return given;
}

export function checkRef(name: string, ref: Partial<Ref> | undefined): Ref {
  const { gtype, gid } = required(name, ref);
  return { gtype: checkName(`${name}.gtype`, gtype), gid: checkName(`${name}.gid`, gid) };
}

export function checkPositive(name: string, value: number): number {
  if (value >= 1 && Math.floor(value) === value) return value;
  throw mustBe(name, "a whole number, 1 or more", value);
}

/** Returns the object as JSON. It refuses whatever would not come back as it went in. */
export function toJsonText(name: string, object: Attributes, limits: Limits): string {
  if (!isPlainObject(object)) throw mustBe(name, "an object", object);
  checkJson(name, object, Math.min(MAX_ATTRIBUTE_DEPTH, limits.maxJsonDepth), 1);
  const json = JSON.stringify(object);
  checkValue(json, limits);
  return json;
}

function checkJson(name: string, value: unknown, maxDepth: number, depth: number): void {
  if (typeof value === "string") return void text(`each string in ${name}`, value);
  if (value === null || typeof value === "boolean" || Number.isFinite(value)) return;
  if (!Array.isArray(value) && !isPlainObject(value)) {
    throw mustBe(`each value in ${name}`, "one that JSON can hold", value);
  }
  if (depth > maxDepth) throw invalid(`${name} must not be nested over ${maxDepth} deep`);
  if (Array.isArray(value)) for (const item of value) checkJson(name, item, maxDepth, depth + 1);
  else {
    for (const key of Object.keys(value)) {
      text(`each key in ${name}`, key);
      checkJson(name, value[key], maxDepth, depth + 1);
    }
  }
}

/** `undefined` if the write gives no expiry. */
export function deadlineOf(
  { ttlMs, expiresAtMs }: Omit<DocInput, "ref">,
  nowMs: number,
): number | undefined {
  if (ttlMs === undefined && expiresAtMs === undefined) return undefined;
  if (ttlMs !== undefined && expiresAtMs !== undefined) {
    throw invalid("give a TTL or a time to expire at, not both");
  }
  if (ttlMs !== undefined && !(typeof ttlMs === "number" && ttlMs >= 0)) {
    throw mustBe("a TTL", "0 ms or more", ttlMs);
  }
  const deadline = Math.ceil(expiresAtMs ?? nowMs + ttlMs!);
  if (Number.isNaN(deadline)) throw mustBe("expiresAtMs", "a time", expiresAtMs);
  return deadline > MAX_TIME_MS ? Infinity : Math.max(0, deadline);
}
