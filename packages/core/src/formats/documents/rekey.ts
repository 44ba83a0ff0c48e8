import type { Reading } from "../reading.js";
import { FieldRoles } from "../records/field-roles.js";
import type { GraphDocument } from "./document.js";
import { keyText } from "./key-text.js";

/** Keys the vertices by the attribute that the user chose. igraph's ids are n0, n1, and so on. */
export function rekey({ vertices, edges }: GraphDocument, reading: Reading): void {
  if (reading.options.key === undefined || "key" in reading.report.columns) return;
  const roles = new FieldRoles(["key"], reading);
  roles.learn(vertices.map(({ fields }) => fields));
  const name = roles.columnNames.key;
  if (name === undefined) return;
  reading.report.columns.key = name;
  const keyOfId = new Map<string | undefined, unknown>();
  for (const vertex of vertices) {
    const { [name]: key, ...fields } = vertex.fields;
    keyOfId.set(keyText(vertex.key), key);
    Object.assign(vertex, { key, fields });
  }
  for (const edge of edges) {
    [edge.tail, edge.head] = [edge.tail, edge.head].map((end) => keyOfId.get(keyText(end)));
  }
}
