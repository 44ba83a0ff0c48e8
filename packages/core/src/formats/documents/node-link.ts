// Lists of flat vertices and edges: our own JSON, and node-link as d3 and NetworkX write it.
import { isFields, type Fields } from "../batches.js";
import { END_ROLES, noKeyColumns, rankOf } from "../columns.js";
import type { Reading } from "../reading.js";
import { FieldRoles } from "../records/field-roles.js";
import type { DocumentEdge, DocumentVertex } from "./document.js";
import { keyText } from "./key-text.js";

/** A list in a document, with the name that messages give it. */
export interface NamedList {
  name: string;
  items: unknown[];
}

export function flatLists(
  nodes: NamedList,
  links: NamedList,
  reading: Reading,
): { vertices: DocumentVertex[]; edges: DocumentEdge[] } {
  const records = nodes.items.filter(isFields);
  const roles = new FieldRoles(["key"], reading);
  roles.learn(records);
  // Links refer to `id`, even where a node also has an attribute called `key`.
  const idName =
    nodes.name === "nodes" && roles.names.includes("id")
      ? "id"
      : roles.names.includes("key")
        ? "key"
        : roles.columnNames.key;
  const keyName = reading.options.key === undefined ? idName : roles.columnNames.key;
  if (keyName !== undefined) reading.report.columns.key = keyName;
  const idOf = (node: unknown, name: string | undefined): unknown =>
    isFields(node) ? node[name ?? "index"] : node;

  const edges = flatEdges(links, reading);
  // After a d3 simulation, each end is the node itself.
  for (const edge of edges)
    Object.assign(edge, { tail: idOf(edge.tail, idName), head: idOf(edge.head, idName) });
  const ids = nodes.items.map((node) => idOf(node, idName));
  const isByPosition = nodes.name === "nodes" && refersByPosition(edges, ids, idName);
  if (records.length > 0 && keyName === undefined && !isByPosition)
    throw noKeyColumns(roles.names, reading);

  const vertices = nodes.items.map((node, index): DocumentVertex => ({
    place: `${nodes.name}[${index}]`,
    key: keyName === undefined && isFields(node) ? index : idOf(node, keyName),
    fields: isFields(node) ? without(node, keyName, isByPosition ? "index" : undefined) : {},
  }));
  if (isByPosition) reading.note("Links name nodes by their position in the list.");
  if (isByPosition || keyName !== idName) {
    const keyOfId = new Map(
      vertices.map(({ key }, index) => [keyText(isByPosition ? index : ids[index]), key]),
    );
    for (const edge of edges) {
      [edge.tail, edge.head] = [edge.tail, edge.head].map((end) => keyOfId.get(keyText(end)));
      if (edge.tail === undefined || edge.head === undefined)
        edge.problem ??= "an end is not among the nodes";
    }
  }
  return { vertices, edges };
}

function flatEdges({ name, items }: NamedList, reading: Reading): DocumentEdge[] {
  const roles = new FieldRoles(END_ROLES, reading);
  roles.learn(items.filter(isFields));
  const { tail = "", head = "" } = roles.columnNames;
  if (roles.names.length > 0 && (tail === "" || head === ""))
    throw noKeyColumns(roles.names, reading);
  Object.assign(reading.report.columns, roles.columnNames);
  return items.map((item, index): DocumentEdge => {
    const place = `${name}[${index}]`;
    if (isFields(item))
      return { place, tail: item[tail], head: item[head], fields: without(item, tail, head) };
    const [from, to, third, ...more] = Array.isArray(item) ? (item as unknown[]) : [];
    const fields = isFields(third) ? third : third === undefined ? {} : { weight: third };
    const problem =
      to === undefined || more.length > 0
        ? "an edge must be an object, or [tail, head, weight]"
        : undefined;
    return { place, tail: from, head: to, fields, problem };
  });
}

/** d3's default, and NetworkX's before version 2. */
function refersByPosition(
  edges: DocumentEdge[],
  ids: unknown[],
  idName: string | undefined,
): boolean {
  const ends = edges
    .flatMap(({ tail, head }) => [tail, head])
    .filter((end) => end !== undefined && end !== null);
  if (ids.length === 0 || !ends.every(Number.isInteger)) return false;
  if (ends.length === 0) return idName === undefined && ids.every((id) => typeof id !== "string");
  if (idName !== undefined && rankOf(idName, "key") === rankOf("name", "key")) return true;
  const known = new Set(ids.map(keyText));
  if (ends.every((end) => known.has(keyText(end))))
    return idName === undefined && ids.every((id, index) => id === index);
  // Numbered nodes with one link astray are still named by their numbers.
  return (
    !ids.some((id) => /^\d+$/.test(keyText(id) ?? "")) ||
    ends.every((end) => (end as number) >= 0 && (end as number) < ids.length)
  );
}

function without(record: Fields, ...names: (string | undefined)[]): Fields {
  return Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));
}
