import type { Value } from "@lantern/client";
import { countText } from "./words.js";

/** Control characters, and those that hide or reorder their neighbours. */
const UNSEEN = /[\p{Cc}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;

const HALF_CHARACTER = /\p{Surrogate}$/u;

/** One line of someone's text, in which nothing is hidden. */
export function visibleText(text: string, maxLength: number = 200): string {
  const start =
    text.length > maxLength ? `${text.slice(0, maxLength - 1).replace(HALF_CHARACTER, "")}…` : text;
  return start.replace(UNSEEN, (unseen) => `\\u${hex(unseen.charCodeAt(0), 4)}`);
}

/** What people would call a vertex: its value if that is text, or else its `name` or `title`. */
export function nameOf(value: Value | undefined): string | undefined {
  const { name, title } = Object(value) as Record<string, unknown>;
  return [value, name, title].find((text): text is string => typeof text === "string" && !!text);
}

export const labelText = (label: string): string => visibleText(label, 40) || "no label";

const SHOWN_BYTES = 256;

export function valueText(value: Value): string {
  if (value instanceof Uint8Array) {
    const start = Array.from(value.subarray(0, SHOWN_BYTES), (byte) => hex(byte, 2)).join(" ");
    return `${start}${value.length > SHOWN_BYTES ? " …" : ""}\n${countText(value.length, "byte")}`;
  }
  if (value instanceof Date) return value.toISOString();
  if (Object.is(value, -0)) return "-0";
  return typeof value === "object" ? JSON.stringify(value, null, 2) : String(value);
}

const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, "0");
