import type { Doc } from "@lantern/client";
import type { JSX } from "preact";
import { visibleText } from "../text/values.js";
import { columnsOf, type DocumentsQuery } from "./documents-query.js";

const CELL_LENGTH = 80;

export function DocumentTable(props: {
  docs: Doc[];
  query: DocumentsQuery;
  current: Doc | undefined;
  onSort: (sort: string | undefined) => void;
  onChoose: (doc: Doc) => void;
}): JSX.Element {
  const { docs, query, current, onSort, onChoose } = props;
  const columns = columnsOf(docs);
  const showsTypes = query.gtype === "*";
  const order = query.reverse ? "descending" : "ascending";
  const heading = (title: string, sort?: string): JSX.Element => (
    <th key={sort} scope="col" aria-sort={sort === query.sort ? order : undefined}>
      <button onClick={() => onSort(sort)}>{visibleText(title, CELL_LENGTH)}</button>
    </th>
  );
  return (
    <table class="documents">
      <thead>
        <tr>
          {heading(showsTypes ? "Key" : "Id")}
          {columns.map((name) => heading(name, name))}
        </tr>
      </thead>
      <tbody>
        {docs.map((doc) => {
          const attributes = new Map(Object.entries(doc.attributes));
          return (
            <tr key={doc.key} aria-current={doc === current} onClick={() => onChoose(doc)}>
              <th scope="row">
                <button>{visibleText(showsTypes ? doc.key : doc.ref.gid, CELL_LENGTH)}</button>
              </th>
              {columns.map((name) => (
                <td>{cellText(attributes.get(name))}</td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

const cellText = (value: unknown): string =>
  visibleText(typeof value === "string" ? value : (JSON.stringify(value) ?? ""), CELL_LENGTH);
