// What Graphik's functions on strings do. Each that can make far more than it is given pays first.
import { fromBase64, fromUtf8 } from "../../encodings.js";
import type { Json } from "../json.js";
import { CHARACTERS_PER_UNIT, charge } from "./meter.js";

export function split(text: string, separator: string): string[] {
  if (separator === "") {
    charge(text.length / 4);
    return [...text];
  }
  const parts = text.split(separator);
  charge(parts.length / 4);
  return parts;
}

export function join(parts: string[], separator: string): string {
  charge((parts.length * separator.length) / CHARACTERS_PER_UNIT);
  return parts.join(separator);
}

export function replace(text: string, old: string, replacement: string): string {
  const parts = split(text, old);
  return join(old === "" ? ["", ...parts, ""] : parts, replacement);
}

export function titleCase(text: string): string {
  return text.replace(/(?<![\p{L}\p{M}\p{N}_])\p{Ll}/gu, (initial) => initial.toUpperCase());
}

export function trimPrefix(text: string, prefix: string): string {
  return text.startsWith(prefix) ? text.slice(prefix.length) : text;
}

export function trimSuffix(text: string, suffix: string): string {
  return text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text;
}

export function trimCharacters(text: string, characters: string, side: "left" | "right"): string {
  const unwanted = new Set(characters);
  const all = [...text];
  const isKept = (character: string): boolean => !unwanted.has(character);
  if (side === "right") return all.slice(0, all.findLastIndex(isKept) + 1).join("");
  return all.some(isKept) ? all.slice(all.findIndex(isKept)).join("") : "";
}

/** With the keys of a map in order, so that equal values give equal text. */
export function jsonEncode(value: Json): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(jsonEncode).join(",")}]`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${jsonEncode(value[key])}`).join(",")}}`;
}

/** Empty unless the text is a JSON object. */
export function jsonDecode(text: string): object {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : {};
  } catch {
    return {};
  }
}

export function jwtSegment(token: string, position: 0 | 1 | 2): string {
  const segments = trimPrefix(token, "Bearer ").split(".");
  if (segments.length !== 3) throw new Error("a JWT has three segments");
  return segments[position];
}

export function jwtObject(token: string, position: 0 | 1): object {
  return jsonDecode(fromUtf8(fromBase64(jwtSegment(token, position))));
}

/** Unlike `URL`, this takes a relative address, and keeps a default port and the host's case. */
export function urlParts(url: string): Record<"scheme" | "host" | "path" | "query", string> {
  const parts = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?/i.exec(url)!;
  const [, scheme = "", authority = "", path, query = ""] = parts;
  const host = authority.slice(authority.lastIndexOf("@") + 1);
  return { scheme: scheme.toLowerCase(), host, path, query };
}

export function parseQuery(url: string): object {
  return Object.fromEntries([...new URLSearchParams(urlParts(url).query)].reverse());
}
