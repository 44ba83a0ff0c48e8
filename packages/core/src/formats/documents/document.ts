// The formats that are read whole all parse to this one shape.
import { quote } from "../../quote.js";
import type { Fields } from "../batches.js";
import { MAX_DOCUMENT_ROWS, tooManyRows } from "../limits.js";
import type { Place, Reading } from "../reading.js";
import { RecordReader } from "../records/record-reader.js";
import type { RowBuilder } from "../row-builder.js";
import type { Format } from "../types.js";
import { keyText } from "./key-text.js";
import { rekey } from "./rekey.js";

interface DocumentRow {
  place: Place;
  fields: Fields;
  /** Why the row is bad, if the parser already knows. */
  problem?: string;
}

export interface DocumentVertex extends DocumentRow {
  key: unknown;
}

export interface DocumentEdge extends DocumentRow {
  tail: unknown;
  head: unknown;
  undirected?: boolean;
}

export interface GraphDocument {
  format: Format;
  /** The graph's name and traits. */
  declared: Fields;
  halfLives?: DocumentRow[];
  vertices: DocumentVertex[];
  edges: DocumentEdge[];
}

export function checkSize({ vertices, edges }: GraphDocument): void {
  if (vertices.length + edges.length > MAX_DOCUMENT_ROWS) throw tooManyRows();
}

export function addDocument(document: GraphDocument, reading: Reading, builder: RowBuilder): void {
  checkSize(document);
  reading.report.format ??= document.format;
  reading.declared = document.declared;
  rekey(document, reading);
  const records = new RecordReader(reading, builder, "given");
  records.learn(
    "vertex",
    document.vertices.map(({ fields }) => fields),
  );
  records.learn(
    "edge",
    document.edges.map(({ fields }) => fields),
  );
  const isToBeRead = ({ place, problem }: DocumentRow): boolean => {
    reading.nextRow();
    if (problem !== undefined) reading.badRow(place, undefined, problem);
    return problem === undefined;
  };
  for (const row of document.halfLives ?? [])
    if (isToBeRead(row)) builder.addHalfLife(row.place, row.fields);
  const keys = new Set<string>();
  for (const vertex of document.vertices) {
    const text = keyText(vertex.key);
    if (text !== undefined && keys.has(text))
      vertex.problem ??= `an earlier vertex has the key ${quote(text)} too`;
    if (text !== undefined) keys.add(text);
    if (isToBeRead(vertex)) records.addVertex(vertex.place, vertex.fields, { key: vertex.key });
  }
  for (const edge of document.edges) {
    const { place, fields, tail, head, undirected } = edge;
    if (isToBeRead(edge)) records.addEdge(place, fields, { tail, head, undirected });
  }
  records.finish();
}
