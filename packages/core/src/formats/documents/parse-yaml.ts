import { isMap, isPair, isScalar, LineCounter, parseDocument, visit, type Scalar } from "yaml";
import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import { namesRole, type Role } from "../columns.js";
import { MAX_NESTING, MAX_YAML_ALIASES, pastLimit } from "../limits.js";
import { strayText } from "../stray-text.js";
import type { ReadOptions } from "../types.js";

const TEXT_ROLES: Role[] = ["key", "tail", "head", "label"];

/** YAML as plain data. A key keeps its spelling: `007`, `1e3` and `true` stay text. */
export function parseYaml(text: string, options: ReadOptions): unknown {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r(?!\n)/g, "\n"), {
    lineCounter,
    logLevel: "error",
    merge: true,
    prettyErrors: false,
    resolveKnownTags: false,
    schema: "core",
    // The library's own check takes time in the square of a map's size.
    uniqueKeys: false,
  });
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep();
  const notValid = (offset: number, problem: string): Error => {
    const { line, col } = lineCounter.linePos(offset);
    return invalid(`the YAML is not valid at line ${line}, character ${col}: ${problem}`);
  };
  if (error) {
    const stray = strayText(text, lineCounter.linePos(error.pos[0]).line);
    throw notValid(error.pos[0], stray ?? quote(error.message));
  }
  const holdsKeys = new Map<unknown, boolean>();
  const isKeyField = (name: unknown): boolean => {
    if (!holdsKeys.has(name))
      holdsKeys.set(
        name,
        TEXT_ROLES.some((role) => namesRole([String(name)], role, options)),
      );
    return holdsKeys.get(name) === true;
  };
  visit(document, {
    Collection(_, collection, path) {
      // A level of nesting is a collection and, in a map, a pair.
      if (path.length > 2 * MAX_NESTING) throw tooDeep();
      const names = new Set<string>();
      for (const { key } of isMap(collection) ? collection.items : []) {
        if (!isScalar(key) || names.size < names.add(String(key.value)).size) continue;
        throw notValid(key.range?.[0] ?? 0, `${quote(key.source)} is given twice`);
      }
    },
    Scalar(position, scalar, path) {
      if (position === "key" || !isRespelt(scalar)) return;
      const names = path.filter(isPair).map(({ key }) => (isScalar(key) ? key.value : key));
      // The fields of a record are at most two names deep; what lies below them is a value.
      const isInRecord = names.length <= 2 && !names.includes("value");
      const isListed =
        typeof position === "number" && names.length <= 1 && (position < 2 || path.length <= 4);
      const isKey = isInRecord && (isListed || (position === "value" && isKeyField(names.at(-1))));
      if (isKey || /^-?\d{16,}$/.test(scalar.source ?? "")) scalar.value = scalar.source;
    },
  });
  try {
    return document.toJS({ maxAliasCount: MAX_YAML_ALIASES }) ?? [];
  } catch (cause) {
    const { message } = cause as Error;
    if (message.includes("alias count"))
      throw pastLimit(`the YAML repeats an anchor more than ${MAX_YAML_ALIASES} times`);
    throw invalid(`the YAML is not valid: ${quote(message)}`);
  }
}

function isRespelt({ value, source }: Scalar): boolean {
  return (typeof value === "number" || typeof value === "boolean") && String(value) !== source;
}

function tooDeep(): Error {
  return pastLimit(`the YAML is nested more than ${MAX_NESTING} deep`);
}
