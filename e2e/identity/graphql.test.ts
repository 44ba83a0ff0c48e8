import { afterAll, afterEach, expect, test, vi } from "vitest";
import { ROOT_EMAIL, startProvider } from "../support/openid-provider.js";
import { DOCS, onRequest, onResponse, serve } from "./doors.js";
import { socketClient } from "./graphql-doors.js";

const provider = await startProvider();
afterAll(() => provider.close());
afterEach(() => vi.useRealTimers());

const ADA = "ada@example.com";
const NEWS = `subscription { stream(where: { channel: "news", min: "2000-01-01T00:00:00Z" }) { data } }`;

function post(url, token, query, accept = "application/json") {
  const headers = { "content-type": "application/json", accept, authorization: `Bearer ${token}` };
  return fetch(`${url}/graphql`, { method: "POST", headers, body: JSON.stringify({ query }) });
}

test("authorizers see a field's whole request and answer, whatever it selects", async () => {
  const { url, setRules } = await serve(provider);
  await setRules(
    onRequest(
      `${DOCS}/CreateDoc`,
      "this.target.ref.gtype == 'note' && this.user.attributes.email_verified",
    ),
    onResponse(`${DOCS}/CreateDoc`, "!has(this.target.attributes.secret)"),
  );
  const token = await provider.tokenOf(ADA);
  const ask = async (query) => (await post(url, token, query)).json();
  const create = (gtype, attributes) =>
    ask(
      `mutation { createDoc(input: { ref: { gtype: "${gtype}" }, attributes: ${attributes} }) { __typename } }`,
    );
  const denied = { errors: [{ extensions: { code: "PermissionDenied" } }] };
  expect([await create("memo", "{}"), await create("note", "{ secret: 1 }")]).toMatchObject([
    denied,
    denied,
  ]);
  expect(await create("note", "{ n: 1 }")).not.toHaveProperty("errors");
  const { data } = await ask(
    "{ traverseMe(where: { limit: 9, max_depth: 1, max_hops: 9 }) { traversals { doc { attributes } } } }",
  );
  expect(data.traverseMe.traversals).toMatchObject([
    { doc: { attributes: { email: ADA } } },
    { doc: { attributes: { n: 1 } } },
  ]);
});

test("each streamed message is judged", async () => {
  const { url, setRules, root } = await serve(provider);
  await setRules(onResponse(`${DOCS}/Stream`, "this.target.data.open"));
  for (const open of [true, false])
    await (await root()).call(`${DOCS}/Broadcast`, { channel: "news", data: { open } });
  const messages = socketClient(url, await provider.tokenOf(ADA)).iterate({ query: NEWS });
  expect((await messages.next()).value.data.stream.data).toEqual({ open: true });
  await expect(messages.next()).rejects.toMatchObject([
    { extensions: { code: "PermissionDenied" } },
  ]);
});

test("a silent subscription ends when its token expires", async () => {
  const { url, root } = await serve(provider);
  await (await root()).call(`${DOCS}/Broadcast`, { channel: "news", data: {} });
  // The clock stands still until both are open, however slow the machine is.
  vi.setSystemTime(Date.now());
  const token = await provider.sign(ROOT_EMAIL, { exp: Date.now() / 1000 + 0.2 });
  const messages = socketClient(url, token).iterate({ query: NEWS });
  await messages.next();
  const events = await post(url, token, NEWS, "text/event-stream");
  vi.setSystemTime(Date.now() + 1000);
  const ending = await messages
    .next()
    .then(JSON.stringify, (error) => error.reason ?? error[0].message);
  expect([ending, await events.text()]).toEqual(
    Array(2).fill(expect.stringContaining("has expired")),
  );
});
