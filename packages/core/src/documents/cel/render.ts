// The part of Go's HTML templates that needs no functions: fields, if, else, with and range.
import { quote } from "../../quote.js";
import type { Json } from "../json.js";
import { charge } from "./meter.js";

type Node = string | { action: "print"; path: string } | Block;

interface Block {
  action: "if" | "with" | "range";
  path: string;
  body: Node[];
  otherwise: Node[];
}

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&#34;",
  "'": "&#39;",
  "+": "&#43;",
  "\0": "\ufffd",
};
const PATH = /^(?:\$|\.|\$?(?:\.[\p{L}_][\p{L}\p{N}_]*)+)$/u;

export function render(template: string, data: Json): string {
  return renderNodes(parseTemplate(template), data, data);
}

function parseTemplate(template: string): Node[] {
  const root: Node[] = [];
  // An `else if` opens a block that shares the `end` of the one before it.
  const open: { block: Block; outer: Node[]; isChained: boolean }[] = [];
  let nodes = root;
  for (const { text, action } of piecesOf(template)) {
    nodes.push(text);
    if (action === undefined || action.startsWith("/*")) continue;
    const words = action.split(/\s+/);
    const isChained = words[0] === "else";
    if ((isChained || action === "end") && open.length === 0)
      throw new Error(`a stray ${words[0]}`);
    if (action === "end") {
      while (open.at(-1)!.isChained) open.pop();
      nodes = open.pop()!.outer;
      continue;
    }
    if (isChained) nodes = open.at(-1)!.block.otherwise;
    if (action === "else") continue;
    const node = parseAction(isChained ? words.slice(1) : words);
    nodes.push(node);
    if (node.action === "print") continue;
    open.push({ block: node, outer: nodes, isChained });
    nodes = node.body;
  }
  if (open.length > 0) throw new Error("the template lacks an end");
  return root;
}

function* piecesOf(template: string): Generator<{ text: string; action?: string }> {
  let rest = template;
  for (let start = rest.indexOf("{{"); start >= 0; start = rest.indexOf("{{")) {
    const end = rest.indexOf("}}", start + 2);
    if (end < 0) throw new Error("the template has an unclosed {{");
    const inner = rest.slice(start + 2, end);
    const [trimsBefore, trimsAfter] = [/^-\s/.test(inner), /\s-$/.test(inner)];
    const text = rest.slice(0, start);
    const action = inner.slice(trimsBefore ? 1 : 0, trimsAfter ? -1 : undefined).trim();
    yield { text: trimsBefore ? text.trimEnd() : text, action };
    rest = trimsAfter ? rest.slice(end + 2).trimStart() : rest.slice(end + 2);
  }
  yield { text: rest };
}

function parseAction(words: string[]): Exclude<Node, string> {
  const [action, path] = words;
  if (words.length === 1 && PATH.test(action)) return { action: "print", path: action };
  const isBlock = action === "if" || action === "with" || action === "range";
  if (isBlock && words.length === 2 && PATH.test(path)) {
    return { action, path, body: [], otherwise: [] };
  }
  throw new Error(`templates do not support ${quote(words.join(" "))}`);
}

function renderNodes(nodes: Node[], dot: Json, root: Json): string {
  let output = "";
  for (const node of nodes) {
    charge(1 + (typeof node === "string" ? node : node.path).length / 8);
    if (typeof node === "string") {
      output += node;
      continue;
    }
    const value = lookUp(node.path, node.path.startsWith("$") ? root : dot);
    if (node.action === "print") output += show(value).replace(/[&<>"'+\0]/g, (c) => ESCAPES[c]);
    else if (!isTrue(value)) output += renderNodes(node.otherwise, dot, root);
    else if (node.action === "if") output += renderNodes(node.body, dot, root);
    else if (node.action === "with") output += renderNodes(node.body, value, root);
    else for (const [, item] of entriesOf(value)) output += renderNodes(node.body, item, root);
  }
  return output;
}

function lookUp(path: string, start: Json): Json {
  let value = start;
  for (const name of path.split(".").slice(1)) {
    if (name === "") continue;
    const isMap = typeof value === "object" && value !== null && !Array.isArray(value);
    value =
      isMap && Object.hasOwn(value as object, name) ? (value as Record<string, Json>)[name] : null;
  }
  return value;
}

function isTrue(value: Json): boolean {
  return typeof value === "object" && value !== null ? entriesOf(value).length > 0 : Boolean(value);
}

/** A map's are in order of key, as in Go. */
function entriesOf(value: Json): [string, Json][] {
  if (typeof value !== "object" || value === null) throw new Error("range needs a list or a map");
  const entries = Object.entries(value);
  charge(2 * entries.length);
  return Array.isArray(value) ? entries : entries.sort(([a], [b]) => (a < b ? -1 : 1));
}

function show(value: Json): string {
  if (value === null) return "";
  if (typeof value !== "object") {
    charge(String(value).length / 4);
    return String(value);
  }
  const entries = entriesOf(value);
  if (Array.isArray(value)) return `[${value.map(show).join(" ")}]`;
  return `map[${entries.map(([key, item]) => `${show(key)}:${show(item)}`).join(" ")}]`;
}
