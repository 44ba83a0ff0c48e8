// The formats that are written a row at a time.
import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import type { DetailedEdge, DetailedRows, DetailedVertex, Fields } from "../batches.js";
import { guardFormula } from "../cells/formulas.js";
import { timeText } from "../cells/times.js";
import { toFileValue, valueText } from "../cells/typed-values.js";
import { edgeFields, lifetimeFields, vertexFields } from "./row-fields.js";

export interface LineWriter {
  header: string;
  lines(rows: DetailedRows): string[];
}

export function ownVertex(vertex: DetailedVertex): Fields {
  return { key: vertex.key, ...vertexFields(vertex, "own") };
}

export function ownEdge(edge: DetailedEdge): Fields {
  return { tail: edge.tail, head: edge.head, ...edgeFields(edge, "own") };
}

export const JSON_LINES: LineWriter = {
  header: "",
  lines: ({ halfLives, vertices, edges }) =>
    [
      ...halfLives,
      ...vertices.map(ownVertex),
      ...edges.map((edge) =>
        edge.undirected ? { ...ownEdge(edge), undirected: true } : ownEdge(edge),
      ),
    ].map((record) => JSON.stringify(record)),
};

export const EDGE_LIST: LineWriter = {
  header: "# tail head weight",
  lines: ({ edges }) =>
    edges.map(({ tail, head, weight = 1 }) => `${spacedCell(tail)} ${spacedCell(head)} ${weight}`),
};

export function edgeTable(separator: string): LineWriter {
  return {
    header: ["tail", "head", "weight", "label", "expires"].join(separator),
    lines: ({ edges }) =>
      edges.map((edge) =>
        [
          cell(edge.tail),
          cell(edge.head),
          edge.weight ?? 1,
          cell(edge.label ?? ""),
          deadline(edge, edge.tail),
        ].join(separator),
      ),
  };
}

export function vertexTable(separator: string): LineWriter {
  const line = (vertex: DetailedVertex): string => {
    const file = vertex.value === undefined ? undefined : toFileValue(vertex.value, vertex.type);
    const value = file === undefined || file.value === null ? "" : valueText(file.value);
    return [
      cell(vertex.key),
      cell(value),
      file?.valueType ?? "",
      deadline(vertex, vertex.key),
      vertex.implied === true,
    ].join(separator);
  };
  return {
    header: ["key", "value", "value_type", "expires", "implied"].join(separator),
    lines: ({ vertices }) => vertices.map(line),
  };
}

function deadline(row: DetailedEdge | DetailedVertex, key: string): string {
  if (row.expiresAt !== undefined) return timeText(row.expiresAt);
  const { ttl = "" } = lifetimeFields(row);
  if (ttl === "" || ttl === "never") return ttl;
  throw invalid(
    `the row of ${quote(key)} has a TTL, and a table holds deadlines: give expiresAt, or use jsonl`,
  );
}

// Every separator that a reader might guess is quoted, and so is what looks like a comment.
function cell(text: string): string {
  const guarded = guardFormula(text);
  return /[",;|\t\r\n]|^[\s#%]|\s$/.test(guarded) ? quoted(guarded) : guarded;
}

function spacedCell(text: string): string {
  const guarded = guardFormula(text);
  return /[",;|\s]|^[#%{[<]|^(?:di)?graph|^sep=/i.test(guarded) ? quoted(guarded) : guarded;
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
