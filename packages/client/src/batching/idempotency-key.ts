/** Random for the process, so that a key costs only a count. */
let prefix: string | undefined;
let count = 0;

export function newIdempotencyKey(): string {
  // Not `randomUUID`, which a page served over plain HTTP does not have.
  prefix ??= btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(15))));
  return prefix + (count++).toString(36);
}
