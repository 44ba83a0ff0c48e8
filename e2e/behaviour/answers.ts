import { LanternError } from "@lantern/client";
import { expect } from "vitest";

export async function expectFailure(call, code, ...mentions) {
  const error = await call.then(
    () => "the call succeeded",
    (failure) => failure,
  );
  expect(error).toBeInstanceOf(LanternError);
  expect(error).toMatchObject({ name: "LanternError", code });
  for (const mention of mentions) expect(error.message).toContain(mention);
}

export const expectInvalid = (call, ...mentions) =>
  expectFailure(call, "INVALID_ARGUMENT", ...mentions);

/** Reads `"a>b 1, a>c 3 likes"`: tail, head, weight and label. */
export function edgesOf(text) {
  return text.split(", ").map((edge) => {
    const [tail, head, weight = "1", label] = edge.split(/[> ]/);
    return { tail, head, weight: Number(weight), label };
  });
}

/** Writes edges as `edgesOf` reads them. */
export function textOf({ edges }) {
  return edges
    .map(({ tail, head, weight, label }) => `${tail}>${head} ${weight} ${label}`.trim())
    .join(", ");
}

export const keysOf = ({ vertices }) => vertices.map(({ key }) => key);

/** Follows cursors to the end, and gives the items of every page. */
export async function allPages(readPage) {
  const items = [];
  let cursor;
  do {
    const page = await readPage(cursor);
    items.push(...(page.vertices ?? page.edges));
    cursor = page.cursor;
  } while (cursor !== undefined);
  return items;
}
