/** V8 copies a shorter substring, and makes a longer one a view that keeps its parent alive. */
export const SHORTEST_VIEW = 13;

/** An equal string that cannot be a view into a larger one, such as a request or a file. */
export function detach(text: string): string {
  return text.length < SHORTEST_VIEW ? text : (JSON.parse(JSON.stringify(text)) as string);
}
