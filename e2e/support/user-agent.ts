// Plays a person at a browser: follows redirects, keeps cookies, and submits each form it meets.

/** Resolves to the last page, or to the first address that `stopsAt` accepts, unvisited. */
export async function browse(
  start: string,
  typed: Record<string, string>,
  stopsAt: (url: URL) => boolean = () => false,
): Promise<{ url: URL; page: string }> {
  const cookies = new Map<string, string>();
  let [url, body] = [new URL(start), undefined as URLSearchParams | undefined];
  for (let step = 0; step < 20; step++) {
    if (stopsAt(url)) return { url, page: "" };
    const cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
    const method = body ? "POST" : "GET";
    const response = await fetch(url, { method, body, headers: { cookie }, redirect: "manual" });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)!;
      cookies.set(name, value);
    }
    const page = await response.text();
    const location = response.headers.get("location");
    const next = location ?? /<form[^>]* action="([^"]*)"/.exec(page)?.[1];
    if (next === undefined) return { url, page };
    [url, body] = [new URL(next, url), location === null ? fieldsOf(page, typed) : undefined];
  }
  throw new Error(`${start} never came to an end`);
}

function fieldsOf(page: string, typed: Record<string, string>): URLSearchParams {
  const fields = new URLSearchParams();
  for (const [input] of page.matchAll(/<input[^>]*>/g)) {
    const name = /name="([^"]*)"/.exec(input)![1];
    fields.set(name, /value="([^"]*)"/.exec(input)?.[1] ?? typed[name]);
  }
  return fields;
}
