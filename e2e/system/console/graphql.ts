import { expect, test } from "vitest";
import { edgesOf } from "../../behaviour/answers.js";
import { eventually, openConsole, textOf } from "./open-console.js";

const CREATE =
  'mutation ($a: Map) { createDoc(input: { ref: { gtype: "t", gid: "1" }, attributes: $a }) { attributes } }';

async function openPlayground(settings) {
  const opened = await openConsole(edgesOf("a>b 2"));
  const { page, visit } = opened;
  await visit("graphql", settings);
  const editor = page.getByRole("textbox", { name: /^Operation/ });
  const run = async (query) => {
    if (query) await editor.fill(query);
    await editor.press("Control+Enter");
  };
  return { ...opened, editor, run, result: textOf(page, "region", "Result") };
}

test("the playground writes a query from the schema, runs it and shows its errors", async () => {
  const { page, editor, run, result } = await openPlayground();
  await run();
  await eventually(result).toContain('"vertices": 2');
  await page.getByRole("button", { name: "illuminate", exact: true }).click();
  await eventually(textOf(page, "complementary")).toContain("tfidf");
  await run((await editor.inputValue()).replace('""', '"a"'));
  await eventually(result).toContain('"b"');
  await run("{ nothing }");
  await eventually(result).toContain("Cannot query field");
  await page.getByLabel("Variables").fill("{");
  await run();
  await eventually(result).toContain("variables are not JSON");
});

test("a mutation in a shared address waits to be run, and a subscription streams", async () => {
  const variables = JSON.stringify({ a: { note: "<b>bold</b>" } });
  const { server, db, page, run, result } = await openPlayground({ query: CREATE, variables });
  await page.getByRole("button", { name: "createDoc", exact: true }).waitFor();
  expect(await db.getVertex("t:1")).toBeUndefined();
  await run();
  await eventually(result).toContain('"note": "<b>bold</b>"');

  await run('subscription { stream(where: { channel: "news" }) { data } }');
  const broadcastAndRead = async () => {
    await fetch(`${server.url}/api.DatabaseService/Broadcast`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ channel: "news", data: { headline: "hello" } }),
    });
    return result();
  };
  await eventually(broadcastAndRead).toMatch(/hello[^]*hello[^]*results so far/);
  await page.getByRole("button", { name: "Stop" }).click();
  await eventually(result).toMatch(/results in \d/);
});
