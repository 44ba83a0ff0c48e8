// The rules that keys and values must meet, whichever door they came in by.
import { invalid, mustBe, text } from "../api/arguments.js";
import { quote } from "../quote.js";
import { type Limits, tooLarge } from "./limits.js";
import type { EdgeKey } from "./requests.js";
import { type StoredValue, isTagged } from "./stored-value.js";

/** The years 1 to 9999, which is what a protobuf Timestamp and RFC 3339 can hold. */
export const MIN_TIME_MS = -62_135_596_800_000;
export const MAX_TIME_MS = 253_402_300_799_999;

export function checkKey(name: string, key: string, limits: Limits): void {
  if (key === "") throw invalid(`${name} is empty`);
  checkLabel(name, key, limits);
}

export function checkKeys(name: string, keys: readonly string[], limits: Limits): void {
  for (let at = 0; at < keys.length; at++) checkKey(name, keys[at], limits);
}

/** Like a key, but it may be empty. */
export function checkLabel(name: string, label: string, limits: Limits): void {
  if (isLongerThan(text(name, label), limits.maxKeyBytes)) {
    throw tooLarge(limits, "maxKeyBytes", `${name} ${quote(label)} is too long`);
  }
}

export function checkEdgeKey({ tail, head, label }: EdgeKey, limits: Limits): void {
  checkKey("tail", tail, limits);
  checkKey("head", head, limits);
  checkLabel("label", label, limits);
}

export function checkItemCount(name: string, count: number, limits: Limits): void {
  if (count > limits.maxBatchItems) {
    throw tooLarge(limits, "maxBatchItems", `${count} ${name} are too many for one call`);
  }
}

export function checkValue(value: StoredValue, limits: Limits): void {
  const content = isTagged(value) ? value.value : value;
  const isTooLarge =
    typeof content === "string"
      ? isLongerThan(text("value", content), limits.maxValueBytes)
      : content instanceof Uint8Array && content.length > limits.maxValueBytes;
  if (isTooLarge) throw tooLarge(limits, "maxValueBytes", "value is too large");
  if (!isTagged(value)) return;
  if (value.type === "json") checkJson(value.value, limits);
  if (value.type === "timestamp") checkTimestamp(value.value);
}

export function checkTimestamp(nanoseconds: bigint): void {
  const perMs = 1_000_000n;
  if (nanoseconds < BigInt(MIN_TIME_MS) * perMs || nanoseconds >= BigInt(MAX_TIME_MS + 1) * perMs) {
    throw invalid("a timestamp must lie in the years 1 to 9999");
  }
}

function checkJson(json: string, limits: Limits): void {
  if (isDeeperThan(json, limits.maxJsonDepth)) {
    throw tooLarge(limits, "maxJsonDepth", "value is nested too deeply");
  }
  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch {
    throw mustBe("a json value", "valid JSON", json);
  }
  if (typeof parsed !== "object" || parsed === null) {
    throw mustBe("a json value", "an object or an array", json);
  }
}

function isDeeperThan(json: string, maxDepth: number): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '"') inString = !inString;
    else if (inString) index += character === "\\" ? 1 : 0;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > maxDepth) return true;
  }
  return false;
}

/** Whether well-formed text takes more than `maxBytes` in UTF-8. */
function isLongerThan(text: string, maxBytes: number): boolean {
  if (text.length * 3 <= maxBytes) return false;
  let bytes = text.length;
  for (let index = 0; index < text.length && bytes <= maxBytes; index++) {
    const unit = text.charCodeAt(index);
    const isSurrogate = unit >= 0xd800 && unit <= 0xdfff;
    if (unit >= 0x80) bytes += unit < 0x800 || isSurrogate ? 1 : 2;
  }
  return bytes > maxBytes;
}
