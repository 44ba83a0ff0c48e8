import { stringify } from "yaml";
import { entriesOf, type Fields, type Schema, SECTIONS } from "./sections.js";

/** What a terminal would obey or an editor would hide. Only an escape shows it. */
const HIDDEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\ufffe\uffff]/gu;
/** YAML's limit on a key that is not marked with `?`. */
const MAX_KEY_LENGTH = 1000;

/** Every section, in a form that `readSchema` reads back as it was. */
export function writeSchema(schema: Schema): string {
  const sections = SECTIONS.map((section) => {
    const entries = [...entriesOf(schema, section)].flatMap(([name, fields]) => [
      ...keyLines(inline(name)),
      ...indented(fieldLines(fields)),
    ]);
    return [entries.length === 0 ? `${section}: {}` : `${section}:`, ...indented(entries)].join(
      "\n",
    );
  });
  return `${sections.join("\n\n")}\n`;
}

export function fieldLines(fields: Fields): string[] {
  return Object.entries(fields).flatMap(([field, value]) => {
    if (Array.isArray(value)) return `${field}: [${value.join(", ")}]`;
    if (!fitsBlock(value)) return `${field}: ${inline(value)}`;
    return [
      `${field}: ${value.endsWith("\n") ? "|" : "|-"}`,
      ...indented(value.replace(/\n$/, "").split("\n")),
    ];
  });
}

function keyLines(key: string): string[] {
  return key.length > MAX_KEY_LENGTH ? [`? ${key}`, ":"] : [`${key}:`];
}

/** Lines that a block keeps exactly, even after an editor has trimmed their ends. */
function fitsBlock(value: string): boolean {
  const isPlain = value.replaceAll("\n", "").search(HIDDEN) === -1;
  return isPlain && value.includes("\n") && !/^\s|[^\S\n](\n|$)|\n\n$/.test(value);
}

/** Bare unless either version of YAML could mistake it. */
function inline(value: string): string {
  const isPlain = value.search(HIDDEN) === -1 && value !== "<<";
  if (isPlain && stringify(value, { compat: "yaml-1.1", lineWidth: 0 }) === `${value}\n`)
    return value;
  return JSON.stringify(value).replace(HIDDEN, (character) => {
    const code = character.codePointAt(0)!;
    return code > 0xffff
      ? `\\U${code.toString(16).padStart(8, "0")}`
      : `\\u${code.toString(16).padStart(4, "0")}`;
  });
}

function indented(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}
