import { badArgument } from "./graph-error.js";

/** Refuses an object with a misspelt field, which would otherwise be ignored in silence. */
export function checkFields(name: string, value: object, fields: readonly string[]): void {
  if (!isRecord(value)) throw badArgument(name, "an object", value);
  for (const field in value) {
    if (!fields.includes(field)) {
      throw badArgument(`a field of ${name}`, `one of ${fields.join(", ")}`, field);
    }
  }
}

export function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !(Symbol.iterator in value);
}
