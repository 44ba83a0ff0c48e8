import { get } from "node:http";
import { createServer } from "@lantern/server";
import { expect, onTestFinished, test } from "vitest";

async function serve(options) {
  const server = await createServer({ port: 0, ...options });
  onTestFinished(() => server.close());
  return server;
}

test("the console needs no token, and comes under its policy", async () => {
  const { url } = await serve({ readTokens: ["r".repeat(32)] });
  const page = await fetch(`${url}/?from=link`);
  expect(Object.fromEntries(page.headers)).toMatchObject({
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": expect.stringMatching(/^default-src 'none'; script-src 'self';/),
    "cache-control": "no-cache",
  });
  expect(page.headers.get("content-security-policy")).not.toMatch(/unsafe|\*|data:/);

  const script = new URL(/src="(.*?\.js)"/.exec(await page.text())[1], url);
  const accepting = (encodings) => fetch(script, { headers: { "accept-encoding": encodings } });
  const [small, plain] = [await accepting("br, gzip"), await accepting("gzip;q=0")];
  expect([small, plain].map(({ headers }) => headers.get("content-encoding"))).toEqual([
    "gzip",
    null,
  ]);
  expect(small.headers.get("cache-control")).toContain("immutable");
  expect((await small.text()) === (await plain.text())).toBe(true);
});

test.each(["/assets/", "/assets/..", "/assets/../../index.js", "/assets/..%2f..%2findex.js"])(
  "%s names no file",
  async (path) => {
    const { host, port } = await serve();
    const response = await new Promise((resolve) => get({ host, port, path }, resolve));
    expect(response.resume().statusCode).toBe(404);
  },
);

test("noConsole turns it off", async () => {
  const { url } = await serve({ noConsole: true });
  expect((await fetch(url)).ok).toBe(false);
});
