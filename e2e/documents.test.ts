import { createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-node";
import { connect } from "@lantern/client";
import { api } from "@lantern/core/proto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { runLantern } from "./support/cli.js";
import { startServerProcess } from "./support/server-process.js";

const ref = (gid, gtype = "item") => ({ gtype, gid });

async function start(flags = []) {
  const server = await startServerProcess(flags);
  onTestFinished(() => server.stop("SIGKILL").then(() => {}));
  const transport = createConnectTransport({
    baseUrl: server.url,
    httpVersion: "1.1",
    useBinaryFormat: false,
  });
  const lantern = async (...args) => {
    const { status, stdout, stderr } = await runLantern(["--port", `${server.port}`, ...args]);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  return { server, lantern, db: createClient(api.DatabaseService, transport) };
}

async function fill({ db }) {
  const items = { gtype: "item", targetDocs: true };
  await db.setTriggers({ triggers: [{ ...items, name: "t", trigger: "{'token': uuid()}" }] });
  await db.setIndexes({
    indexes: [{ ...items, name: "some", expression: "this.attributes.stock > 0" }],
  });
  const docs = ["a", "b", "c", ""].map((gid, stock) => ({
    ref: ref(gid),
    attributes: { stock },
    ttlMs: 1e9,
  }));
  await db.createDocs({ docs });
  const connections = ["b", "c"].map((to) => ({
    ref: ref("", "near"),
    from: ref("a"),
    to: ref(to),
  }));
  await db.createConnections({ connections });
  await db.delDoc(ref("c"));
  await db.broadcast({ channel: "news", data: { text: "kept" } });
}

async function contents({ db }) {
  const all = { gtype: "*", limit: 99n };
  const messages = db.stream({ channel: "news", min: {}, max: { seconds: 4_000_000_000n } });
  let message;
  for await (message of messages) break;
  return {
    schema: await db.getSchema({}),
    docs: await db.searchDocs(all),
    indexed: await db.searchDocs({ ...all, index: "some" }),
    connections: await db.searchConnections(all),
    undirected: (await db.connectionsFrom({ ...all, gtype: "near", docRef: ref("b") })).connections,
    message,
  };
}

test("documents outlive a crash, a clean stop, and a backup into another server", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lantern-documents-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const flags = ["--data-dir", join(folder, "data")];
  let node = await start(flags);
  await fill(node);
  const expected = await contents(node);
  expect(expected).toMatchObject({
    indexed: { docs: [{}, {}] },
    undirected: [{}],
    message: { data: { text: "kept" } },
  });
  for (const signal of ["SIGKILL", "SIGTERM"] as const) {
    await node.server.stop(signal);
    node = await start(flags);
    expect(await contents(node)).toEqual(expected);
  }

  const [file, other] = [join(folder, "backup"), await start()];
  await node.lantern("backup", file);
  await other.db.getSchema({});
  await other.lantern("restore", file);
  expect(await contents(other)).toEqual(expected);
  expect((await other.db.editDoc({ ref: ref("a") })).attributes).toHaveProperty("token");
});

test("where narrows illuminate and recommend, from the first call on", async () => {
  const { server, lantern } = await start();
  await using db = connect(server.address);
  await db.putVertices(["gone", "here"].map((key, stock) => ({ key, value: { stock } })));
  const pairs = ["ann read", "bob read", "bob gone", "bob here"].map((pair) => pair.split(" "));
  await db.addEdges(pairs.map(([tail, head]) => ({ tail, head })));
  const where = "this.value.stock > 0";
  const [around, ranked] = await Promise.all([
    db.illuminate("bob", { k: 1, where }),
    db.recommend("ann", { where }),
  ]);
  expect([around.edges, ranked.items]).toMatchObject([[{ head: "here" }], [{ key: "here" }]]);
  await expect(db.recommend("ann", { where: "stock" })).rejects.toMatchObject({
    code: "INVALID_ARGUMENT",
  });
  for (const command of ["recommend ann", "illuminate neighbor bob 1 9 false"]) {
    const output = await lantern(...command.split(" "), "--where", where);
    expect([output.includes("here"), output.includes("gone")]).toEqual([true, false]);
  }
});
