// A request's target is its path and its query, as they were sent.

export function pathOf(target: string): string {
  return target.split("?", 1)[0];
}

export function queryOf(target: string): URLSearchParams {
  return new URLSearchParams(target.slice(pathOf(target).length));
}
