import type { JSX } from "preact";
import { SERVER_URL } from "../data/server.js";
import { codeOf, useAnswer } from "../data/use-answer.js";
import { Drawer } from "../inspector/drawer.js";
import { adjust, go, type Settings } from "../shell/address.js";
import type { ViewProps } from "../shell/views.js";
import { countText } from "../text/words.js";
import { Code } from "../ui/code.js";
import { Key } from "../ui/key.js";
import { Failure, Notice } from "../ui/notice.js";
import { Ranking } from "../ui/ranking.js";
import { useDraft } from "../ui/use-draft.js";
import { DocumentDetails } from "./document-details.js";
import { DocumentTable } from "./document-table.js";
import {
  askDocuments,
  askSchema,
  type DocumentsQuery,
  documentsQueryOf,
  exampleFilter,
  type Schema,
} from "./documents-query.js";

const FIRST_DOCUMENT = `curl ${SERVER_URL.href}api.DatabaseService/CreateDoc \\
  -H 'content-type: application/json' \\
  -d '{"ref": {"gtype": "product"},
       "attributes": {"price": 120}}'`;

/** Any other search starts again at its first page. */
const search = (settings: Settings): void => go({ ...settings, cursor: [], pick: [] });

export function Documents({ address }: ViewProps): JSX.Element {
  const query = documentsQueryOf(address);
  const schema = useAnswer("schema", askSchema).value;
  const { value, error, isWaiting } = useAnswer(query, (signal) => askDocuments(query, signal));
  const { items: docs = [], cursor: next } = value ?? {};
  const current = docs.find((doc) => doc.key === address.text("pick"));
  const sortBy = (sort: string | undefined): void =>
    search({ sort, reverse: sort === query.sort && !query.reverse });

  return (
    <main class="workbench">
      <Sources schema={schema} query={query} />
      <section class="stage sheet" aria-label="Documents" aria-busy={isWaiting}>
        <Filter value={query.where ?? ""} example={exampleFilter(docs[0])} />
        <div class="sheet-body">
          {docs.length > 0 ? (
            <DocumentTable
              {...{ docs, query, current }}
              onSort={sortBy}
              onChoose={(doc) => adjust({ pick: doc.key })}
            />
          ) : error && codeOf(error) !== "NOT_FOUND" ? (
            <Failure error={error} />
          ) : (
            !isWaiting && <NoDocuments query={query} />
          )}
        </div>
        <footer class="sheet-bar">
          <span class="hint">
            {value && countText(docs.length, "document")}
            {(next ?? query.cursor) && " on this page"}
          </span>
          <button class="button" disabled={!query.cursor} onClick={() => search({})}>
            First page
          </button>
          <button
            class="button"
            disabled={!next || isWaiting}
            onClick={() => go({ cursor: next, pick: [] })}
          >
            Next page
          </button>
        </footer>
      </section>
      {current && (
        <Drawer>
          <DocumentDetails doc={current} />
        </Drawer>
      )}
    </main>
  );
}

function Sources({ schema, query }: { schema?: Schema; query: DocumentsQuery }): JSX.Element {
  const indexes = schema?.indexes ?? [];
  const open = (type: string, index?: string): void =>
    search({ type, index, filter: [], sort: [], reverse: false });
  return (
    <section class="panel narrow" aria-label="Sources">
      <Ranking
        title="Types"
        maxRows={1000}
        rows={[...new Set(["*", ...(schema?.types ?? [])])].map((type) => ({
          id: type,
          content: <Key text={type === "*" ? "All" : type} />,
          isCurrent: type === query.gtype && query.index === undefined,
          onChoose: () => open(type),
        }))}
      />
      <Ranking
        title="Indexes"
        rows={indexes.map(({ name, gtype }) => ({
          id: name,
          content: <Key text={name} name={gtype} />,
          isCurrent: name === query.index,
          onChoose: () => open(gtype, name),
        }))}
      />
    </section>
  );
}

function Filter({ value, example }: { value: string; example: string }): JSX.Element {
  const [draft, setDraft] = useDraft(value);
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    search({ filter: draft.trim() || undefined });
  }
  return (
    <form class="sheet-bar" onSubmit={submit}>
      <input
        type="text"
        class="mono"
        aria-label="CEL filter"
        placeholder={`A CEL filter, such as ${example}`}
        autocapitalize="off"
        spellcheck={false}
        value={draft}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
      />
      <button class="button primary">Filter</button>
    </form>
  );
}

function NoDocuments({ query }: { query: DocumentsQuery }): JSX.Element {
  if (query.where ?? query.index ?? query.cursor) {
    return (
      <Notice title="No document matches">
        <p>A filter that meets an error, such as a missing attribute, counts as false.</p>
      </Notice>
    );
  }
  return (
    <Notice title={query.gtype === "*" ? "There are no documents" : "There are none of this type"}>
      <p>A document is a JSON object with a type and an id. Create one, and it will appear here.</p>
      <Code text={FIRST_DOCUMENT} />
    </Notice>
  );
}
