import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Answer } from "../data/use-answer.js";
import { Drawer } from "../inspector/drawer.js";
import { adjust } from "../shell/address.js";
import { Failure } from "../ui/notice.js";
import { Ranking } from "../ui/ranking.js";
import { baseName, type Field, type Schema, typeText } from "./schema.js";
import { templateFor } from "./template.js";

const ROOTS = { Query: "Queries", Mutation: "Mutations", Subscription: "Subscriptions" };

export function Operations(props: {
  answer: Answer<Schema>;
  picked: string[];
  onChoose: (template: string, pick: string[]) => void;
}): JSX.Element {
  const {
    answer: { value: schema, error },
    picked,
    onChoose,
  } = props;
  const [search, setSearch] = useState("");
  const matches = ({ name }: Field): boolean =>
    name.toLowerCase().includes(search.trim().toLowerCase());
  return (
    <section class="panel narrow" aria-label="Operations">
      <input
        type="text"
        aria-label="Find an operation"
        placeholder="Find an operation"
        value={search}
        onInput={({ currentTarget }) => setSearch(currentTarget.value)}
      />
      {error && <Failure error={error} />}
      {Object.entries(ROOTS).map(([root, title]) => (
        <Ranking
          title={title}
          rows={(schema?.get(root)?.fields ?? [])
            .filter(matches)
            .sort((a, b) => a.name.localeCompare(b.name))
            .map((field) => ({
              id: field.name,
              content: <span class="key">{field.name}</span>,
              isCurrent: picked[0] === root && picked[1] === field.name,
              onChoose: () =>
                onChoose(templateFor(schema!, root.toLowerCase(), field), [root, field.name]),
            }))}
        />
      ))}
    </section>
  );
}

/** Describes `[type, operation]`, or `[type]`. */
export function Description({ schema, picked }: { schema: Schema; picked: string[] }): JSX.Element {
  const type = schema.get(picked[0])!;
  const operation = type.fields?.find(({ name }) => name === picked[1]);
  const inputsOf = (field: Field): Field[] => schema.get(baseName(field.type))?.inputFields ?? [];
  return (
    <Drawer>
      <h3>{operation ? type.name : "Type"}</h3>
      <h2>{(operation ?? type).name}</h2>
      {operation?.description && <p class="quiet">{operation.description}</p>}
      {operation ? (
        <>
          <Fields title="Arguments" fields={operation.args} />
          {operation.args?.map((arg) => (
            <Fields title={`In ${arg.name}`} fields={inputsOf(arg)} />
          ))}
          <Fields
            title={`Gives ${typeText(operation.type)}`}
            fields={schema.get(baseName(operation.type))?.fields}
          />
        </>
      ) : (
        <>
          <Fields title="Fields" fields={type.fields ?? type.inputFields} />
          <p class="quiet">
            {type.kind === "SCALAR"
              ? "A scalar."
              : type.enumValues?.map(({ name }) => name).join(", ")}
          </p>
        </>
      )}
    </Drawer>
  );
}

function Fields({ title, fields }: { title: string; fields?: Field[] | null }): JSX.Element {
  const rows = (fields ?? []).map(({ name, type }) => ({
    id: name,
    content: (
      <>
        <span class="key">{name}</span>
        <span class="hint">{typeText(type)}</span>
      </>
    ),
    onChoose: () => adjust({ pick: baseName(type) }),
  }));
  return <Ranking title={title} rows={rows} />;
}
