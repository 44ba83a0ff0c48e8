import type { Vertex } from "@lantern/client";
import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { db } from "../data/server.js";
import { useAnswer } from "../data/use-answer.js";
import { nameOf } from "../text/values.js";
import { Icon } from "./icon.js";
import { Key } from "./key.js";
import { useDraft } from "./use-draft.js";

const SUGGESTIONS = 8;
/** A label as short as "From" stays in view beside the key. */
const MAX_TAG_LENGTH = 8;

/** A field for a key, which offers the keys that start with what has been typed. */
export function KeySearch(props: {
  label: string;
  value: string;
  onChange: (key: string) => void;
}): JSX.Element {
  const { label, value, onChange } = props;
  const id = useId();
  const [draft, setDraft] = useDraft(value);
  const [isOpen, setOpen] = useState(false);
  const [active, setActive] = useState(-1);
  const found = useAnswer(
    isOpen && draft,
    async (signal) => (isOpen ? keysStartingWith(draft, signal) : []),
    "once",
  );
  const options = isOpen ? (found.value ?? []) : [];

  function show(open: boolean): void {
    setOpen(open);
    setActive(-1);
  }

  function choose(key: string): void {
    setDraft(key);
    show(false);
    onChange(key);
  }

  function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.isComposing) return;
    if (event.key === "Enter") choose(options[active]?.key ?? event.currentTarget.value);
    else if (event.key === "Escape" && isOpen) show(false);
    else if (event.key === "ArrowDown" && !isOpen) show(true);
    else if (event.key === "ArrowDown") setActive(Math.min(active + 1, options.length - 1));
    else if (event.key === "ArrowUp") setActive(Math.max(active - 1, -1));
    else return;
    event.preventDefault();
  }

  return (
    <div class="key-search">
      <Icon name="search" />
      <input
        type="text"
        role="combobox"
        aria-label={label}
        aria-autocomplete="list"
        aria-controls={id}
        aria-expanded={options.length > 0}
        aria-activedescendant={options[active] && `${id}-${active}`}
        placeholder={label}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={draft}
        onInput={({ currentTarget }) => {
          setDraft(currentTarget.value);
          show(true);
        }}
        onBlur={() => show(false)}
        onKeyDown={onKeyDown}
      />
      {draft !== "" && label.length <= MAX_TAG_LENGTH && (
        <span class="hint" aria-hidden="true">
          {label}
        </span>
      )}
      <ul id={id} role="listbox" aria-label="Matching keys" hidden={options.length === 0}>
        {options.map((vertex, place) => (
          <li
            id={`${id}-${place}`}
            role="option"
            aria-selected={place === active}
            // A click would come too late: the field has lost the focus by then.
            onMouseDown={(event) => {
              event.preventDefault();
              choose(vertex.key);
            }}
          >
            <Key text={vertex.key} name={nameOf(vertex.value)} />
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Keys are case-sensitive and people are not, so "sfo" offers "SFO" if it has nothing better. */
export async function keysStartingWith(text: string, signal: AbortSignal): Promise<Vertex[]> {
  const prefixes = new Set([text, text.trim(), text.toUpperCase(), text.toLowerCase()]);
  const pages = await Promise.all(
    [...prefixes].map((prefix) => db.scanVertices({ prefix, limit: SUGGESTIONS, signal })),
  );
  return pages.find(({ vertices }) => vertices.length > 0)?.vertices ?? [];
}
