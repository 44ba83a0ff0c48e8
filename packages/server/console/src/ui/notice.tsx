import type { ComponentChildren, JSX } from "preact";
import { codeOf } from "../data/use-answer.js";
import { sentence } from "../text/words.js";

/** Stands in for an answer: says why there is none, and what to do next. */
export function Notice(props: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="notice" role="status">
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

const EXPLANATIONS: Record<string, [title: string, advice?: string]> = {
  UNAVAILABLE: ["The server is not answering", "Check that it is running."],
  PERMISSION_DENIED: ["You may not read this", "Sign in as someone who may."],
  RESOURCE_EXHAUSTED: ["That is too much for one query", "Ask for less."],
  DEADLINE_EXCEEDED: ["That took too long", "Ask for less."],
  INVALID_ARGUMENT: ["The server cannot use that"],
  FAILED_PRECONDITION: ["That does not work on this data"],
};

export function Failure({ error }: { error: Error }): JSX.Element {
  const [title, advice] = EXPLANATIONS[codeOf(error) ?? ""] ?? ["Something went wrong"];
  return (
    <div class="notice failure" role="alert">
      <h2>{title}</h2>
      <p>
        {sentence(error.message)} {advice}
      </p>
    </div>
  );
}
