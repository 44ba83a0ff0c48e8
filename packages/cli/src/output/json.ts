import { quoted } from "./escape.js";

/**
 * JSON that loses nothing: a bigint keeps its digits, -0 its sign and a `Map` its order and any
 * key. NaN and the infinities become strings, and bytes base64, as in protobuf's JSON.
 */
export function toJson(value: unknown, indent: string = "", margin: string = "\n"): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "number") return Number.isFinite(value) ? numberText(value) : `"${value}"`;
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  if (typeof value !== "object" || value === null) return "null";
  if (value instanceof Date) return `"${value.toISOString()}"`;
  if (value instanceof Uint8Array) return `"${Buffer.from(value).toString("base64")}"`;

  const inner = margin + indent;
  const enclose = (open: string, items: string[], close: string): string =>
    indent === "" || items.length === 0
      ? open + items.join(",") + close
      : open + inner + items.join(`,${inner}`) + margin + close;

  if (Array.isArray(value)) {
    const items = value.map((item) => toJson(item, indent, inner));
    return enclose("[", items, "]");
  }
  const entries =
    value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value);
  const fields = entries
    .filter(([, field]) => field !== undefined)
    .map(([name, field]) => `${quoted(name)}:${indent && " "}${toJson(field, indent, inner)}`);
  return enclose("{", fields, "}");
}

export function numberText(number: number): string {
  return Object.is(number, -0) ? "-0" : String(number);
}
