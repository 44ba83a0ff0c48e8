import { useLayoutEffect, useState } from "preact/hooks";

/** What is being typed in a field. It starts again from `value` whenever that changes. */
export function useDraft(value: string): [string, (draft: string) => void] {
  const [draft, setDraft] = useState(value);
  useLayoutEffect(() => setDraft(value), [value]);
  return [draft, setDraft];
}
