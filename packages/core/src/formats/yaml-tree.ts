// JSON or YAML as a tree that still knows each value's line and spelling, so that an error can
// point at its cause and the id `007` stays "007". Aliases and merge keys are resolved here, in one
// linear pass that counts what they expand to: the library's own checks for aliases and repeated
// keys take quadratic time.
import { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { ParsedNode, Scalar, YAMLMap } from "yaml";
import { inPlace, invalid } from "../api/arguments.js";
import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";
import { strayText } from "./stray-text.js";

const MAX_DEPTH = 64;
const MAX_ALIASED_SIZE = 4_000_000;

export type Tree = { line: number; size: number; depth: number } & (
  | { kind: "map"; entries: Map<string, Tree> }
  | { kind: "list"; items: Tree[] }
  | { kind: "scalar"; value: unknown; spelling: string }
);

export function parseTree(text: string): Tree {
  const lineCounter = new LineCounter();
  const options = { lineCounter, uniqueKeys: false, prettyErrors: false, schema: "core" };
  // A lone carriage return ends a line in YAML, but not to the library.
  const source = text.replace(/\r\n?/g, "\n");
  const { contents, errors, warnings } = parseDocument(source, options);
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  const problem = errors.at(0) ?? warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (!problem) return new TreeBuilder(lineAt).build(contents, 1, 0);
  const line = lineAt(problem.pos[0]);
  if (problem.code === "RESOURCE_EXHAUSTION") throw tooDeep(line);
  const stray = strayText(source, line);
  const why = problem.code === "MULTIPLE_DOCS" ? "a second document begins" : problem.message;
  throw invalid(`line ${line} is not valid JSON or YAML: ${stray ?? quote(why)}`);
}

export function plainValue(tree: Tree): unknown {
  if (tree.kind === "scalar") return tree.value;
  if (tree.kind === "list") return tree.items.map(plainValue);
  return Object.fromEntries(Array.from(tree.entries, ([key, value]) => [key, plainValue(value)]));
}

/** Gives an error of `read` the tree's line. */
export function atLineOf<T>({ line }: Pick<Tree, "line">, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw inPlace(`line ${line}`, error);
  }
}

class TreeBuilder {
  readonly #lineAt: (offset: number) => number;
  /** An anchor is known only once its value is complete, so a value cannot contain itself. */
  readonly #anchors = new Map<string, Tree>();
  #aliasedSize = 0;

  constructor(lineAt: (offset: number) => number) {
    this.#lineAt = lineAt;
  }

  build(node: ParsedNode | null, parentLine: number, level: number): Tree {
    const line = node?.range ? this.#lineAt(node.range[0]) : parentLine;
    if (level > MAX_DEPTH) throw tooDeep(line);
    // YAML takes it for a tag and drops it, which would turn `! done` into `done`.
    if (node?.tag === "!") throw invalid(`line ${line}: text that begins with ! must be in quotes`);
    const tree = this.#convert(node, line, level);
    if (level + tree.depth > MAX_DEPTH) throw tooDeep(line);
    if (node?.anchor) this.#anchors.set(node.anchor, tree);
    return tree;
  }

  #convert(node: ParsedNode | null, line: number, level: number): Tree {
    if (isAlias(node)) {
      const target = this.#anchors.get(node.source);
      checkSize((this.#aliasedSize += target?.size ?? 0), line);
      if (target) return target;
      throw invalid(`line ${line}: no anchor ${quote(node.source)} is complete before this alias`);
    }
    if (isMap(node)) return this.#map(node, line, level);
    if (isSeq(node)) {
      const items = node.items.map((item) => this.build(item, line, level + 1));
      return { kind: "list", items, line, ...measure(items) };
    }
    const { value = null, source: spelling = "" } = (node ?? {}) as Partial<Scalar>;
    return { kind: "scalar", value, spelling, line, size: 1 + spelling.length, depth: 0 };
  }

  #map(node: YAMLMap.Parsed, line: number, level: number): Tree {
    const entries = new Map<string, Tree>();
    const merged: Tree[] = [];
    const parts: Tree[] = [];
    for (const pair of node.items) {
      const key = this.build(pair.key, line, level + 1);
      const value = this.build(pair.value, key.line, level + 1);
      parts.push(key, value);
      if (key.kind !== "scalar") throw invalid(`line ${key.line}: a key must be text`);
      if (key.spelling === "<<" && isScalar(pair.key) && pair.key.type === "PLAIN") {
        merged.push(value);
      } else if (entries.has(key.spelling)) {
        throw invalid(`line ${key.line}: the key ${quote(key.spelling)} is given twice`);
      } else entries.set(key.spelling, { ...value, line: key.line });
    }
    for (const source of merged.flatMap((tree) => (tree.kind === "list" ? tree.items : tree))) {
      if (source.kind !== "map") throw invalid(`line ${source.line}: only a map can be merged`);
      for (const [key, value] of source.entries) if (!entries.has(key)) entries.set(key, value);
    }
    return { kind: "map", entries, line, ...measure(parts) };
  }
}

function measure(parts: Tree[]): { size: number; depth: number } {
  return {
    size: parts.reduce((sum, part) => sum + part.size, 1),
    depth: parts.reduce((deepest, part) => Math.max(deepest, part.depth + 1), 0),
  };
}

function checkSize(size: number, line: number): void {
  if (size <= MAX_ALIASED_SIZE) return;
  const problem = `the aliases stand for more than ${MAX_ALIASED_SIZE} characters`;
  throw new LanternError("RESOURCE_EXHAUSTED", `line ${line}: ${problem}`);
}

function tooDeep(line: number): LanternError {
  const problem = `values are nested more than ${MAX_DEPTH} deep`;
  return new LanternError("RESOURCE_EXHAUSTED", `line ${line}: ${problem}`);
}
