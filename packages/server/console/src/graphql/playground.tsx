import type { JSX } from "preact";
import { useAnswer } from "../data/use-answer.js";
import { adjust, go } from "../shell/address.js";
import type { ViewProps } from "../shell/views.js";
import { countText, spanText } from "../text/words.js";
import { Code } from "../ui/code.js";
import { Failure, Notice } from "../ui/notice.js";
import { useDraft } from "../ui/use-draft.js";
import { Description, Operations } from "./reference.js";
import { askSchema } from "./schema.js";
import { type Run, useRun } from "./use-run.js";

const FIRST_QUERY = `# Choose an operation on the left, or write your own.
query {
  getStats { vertices edges }
}
`;

/** An operation in the address is shown but never run, since a link could hold a mutation. */
export function Playground({ address }: ViewProps): JSX.Element {
  const [query, setQuery] = useDraft(address.text("query") || FIRST_QUERY);
  const [variables, setVariables] = useDraft(address.text("variables"));
  const schema = useAnswer("schema", askSchema, "once");
  const { run, start, stop } = useRun();
  const picked = address.list("pick");
  const save = (): void => adjust({ query, variables: variables || undefined });

  function submit(): void {
    save();
    start(query, variables);
  }

  function choose(template: string, pick: string[]): void {
    setQuery(template);
    go({ query: template, variables: [], pick });
  }

  const editor = (label: string, text: string, setText: (text: string) => void): JSX.Element => (
    <label class="editor">
      <span class="hint">{label}</span>
      <textarea
        class="mono"
        spellcheck={false}
        autocapitalize="off"
        value={text}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
        onChange={save}
        onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit()}
      />
    </label>
  );
  return (
    <main class="workbench">
      <Operations answer={schema} picked={picked} onChoose={choose} />
      <section class="stage sheet editors" aria-label="Editor">
        {editor("Operation", query, setQuery)}
        {editor("Variables, as JSON", variables, setVariables)}
        <footer class="sheet-bar">
          <span class="hint">Ctrl+Enter runs it</span>
          {run?.isRunning && (
            <button class="button" onClick={stop}>
              Stop
            </button>
          )}
          <button class="button primary" onClick={submit}>
            Run
          </button>
        </footer>
      </section>
      <Results run={run} />
      {schema.value?.has(picked[0]) && <Description schema={schema.value} picked={picked} />}
    </main>
  );
}

function Results({ run }: { run: Run | undefined }): JSX.Element {
  if (run === undefined) {
    return (
      <section class="stage" aria-label="Result">
        <Notice title="Nothing has run yet">
          <p>It runs as you, and mutations are real.</p>
        </Notice>
      </section>
    );
  }
  const { results, count, isRunning, error, durationMs = 0 } = run;
  return (
    <section class="stage sheet" aria-label="Result">
      <div class="sheet-body results">
        {error && <Failure error={error} />}
        {results.map((result, place) => (
          <Code key={count - place} text={JSON.stringify(result, null, 2)} isJson />
        ))}
      </div>
      <footer class="sheet-bar">
        <span class="hint" role="status">
          {countText(count, "result")} {isRunning ? "so far" : `in ${spanText(durationMs)}`}
        </span>
      </footer>
    </section>
  );
}
