import { createClient } from "@connectrpc/connect";
import { api } from "@lantern/core/proto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { graphqlServer } from "../test-support/graphql-server.js";
import { framed, GRAPH, grpc, responseOf, startGrpc } from "../test-support/raw-http.js";
import { failureOf, until } from "../test-support/test-server.js";

const EMPTY = framed(Buffer.alloc(0));
const NEWS = `subscription { stream(where: { channel: "news" }) { data } }`;
const bearer = (token) => ({ authorization: `Bearer ${token}` });

async function serverWithTokens(lines) {
  const folder = mkdtempSync(join(tmpdir(), "lantern-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const tokenFile = join(folder, "tokens");
  writeFileSync(tokenFile, lines);
  const parts = await graphqlServer({ tokenFile });
  const reload = (newLines) => {
    writeFileSync(tokenFile, newLines);
    parts.server.reloadCredentials();
  };
  return { ...parts, reload };
}

test("a watch ends with its token, and goes on if that is kept", async () => {
  const { session, reload, quiet } = await serverWithTokens("read gone\nwrite kept\nwrite w");
  const connection = session();
  const watch = (token) => startGrpc(connection, `${GRAPH}/Watch`, bearer(token)).end(EMPTY);
  const [gone, kept] = [watch("gone"), watch("kept")];
  const [goneEnd, keptEnd] = [responseOf(gone), responseOf(kept)];
  await Promise.all([once(gone, "data"), once(kept, "data")]);

  reload("read kept\nwrite w");
  expect(await goneEnd).toMatchObject({ code: 16, message: "the token is not valid" });
  const change = once(kept, "data");
  await grpc(connection, `${GRAPH}/PutVertex`, framed(Buffer.from([10, 1, 97])), bearer("w"));
  await change;
  reload("write w");
  expect((await keptEnd).code).toBe(16);
  await quiet();
});

test("a stream of writes ends when its token may only read", async () => {
  const { transport, reload, context, quiet } = await serverWithTokens("write t");
  let resolve;
  const reloaded = new Promise((done) => (resolve = done));
  async function* docs() {
    yield { ref: { gtype: "note", gid: "before" } };
    await reloaded;
    yield { ref: { gtype: "note", gid: "after" } };
  }
  const database = createClient(api.DatabaseService, transport);
  const failure = failureOf(database.seedDocs(docs(), { headers: bearer("t") }));
  await until(() => expect(context.store.graph.vertices.count).toBe(1));
  resolve(reload("read t"));
  expect(await failure).toEqual([7, expect.stringContaining("the caller has read access")]);
  expect(context.store.graph.vertices.count).toBe(1);
  await quiet();
});

test("a profile ends with its token", async () => {
  const { admin, reload, logs } = await serverWithTokens("admin t");
  const failure = failureOf(admin.profileHeap({ durationMs: 30_000 }, { headers: bearer("t") }));
  await until(() => expect(logs.at(-1).msg).toBe("taking a profile"));
  reload("admin other");
  expect((await failure)[0]).toBe(16);
});

test("GraphQL's sockets and events end with their token", async () => {
  const { socketClient, post, subscribed, reload, quiet } = await serverWithTokens("read t");
  const overSocket = socketClient(bearer("t")).iterate({ query: NEWS }).next();
  const closed = overSocket.catch(({ code }) => code);
  const events = await post({ query: NEWS }, { ...bearer("t"), accept: "text/event-stream" });
  await subscribed("news", 2);
  reload("read other");
  expect(await closed).toBe(4403);
  expect(await events.text()).toContain("the token is not valid");
  await quiet();
});

test("a short token is named in the log, at the start and at a reload", async () => {
  const long = "0123456789".repeat(2);
  const { logs, reload } = await serverWithTokens(`read ${long} fine\nread guessable the wiki`);
  reload(`read ${long} fine`);
  reload(`read ${long.slice(1)} the shop`);
  const warnings = logs.filter(({ level }) => level === "warn");
  expect(warnings.map(({ tokens }) => tokens)).toEqual([["the wiki"], ["the shop"]]);
  expect(JSON.stringify(logs)).not.toMatch(/guessable|123456789/);
});
