import { createClient } from "@connectrpc/connect";
import { api } from "@lantern/core/proto";
import { onTestFinished } from "vitest";
import { testServer, until } from "./test-server.js";

export const ref = (gid, gtype = "t") => ({ gtype, gid });
export const doc = (gid, attributes = undefined) => ({ ref: ref(gid), attributes });
export const link = (gid, from, to, more = {}) => ({
  ref: ref(gid, "x"),
  from: ref(from),
  to: ref(to),
  directed: true,
  ...more,
});
export const rule = (name, fields) => ({ name, gtype: "t", targetDocs: true, ...fields });
export const gids = (page) => (page.docs ?? page.connections).map((item) => item.ref.gid);

export async function* streamOf(items) {
  yield* items;
}

export async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** A test server with clients for the document protocol. */
export async function documentServer(options = {}, parts = {}) {
  const server = await testServer(options, parts);
  const db = createClient(api.DatabaseService, server.transport);
  return {
    ...server,
    db,
    rules: createClient(api.RulesService, server.transport),
    seed: (docs, connections = []) =>
      db.seedDocs(streamOf(docs)).then(() => db.seedConnections(streamOf(connections))),
    /** Resolves, once the server is listening, to an array that fills with the messages. */
    async listen(filter) {
      const documents = await server.context.documents.open();
      const count = documents.subscriberCount(filter.channel);
      const controller = new AbortController();
      const messages = [];
      const reading = (async () => {
        for await (const message of db.stream(filter, controller)) messages.push(message);
      })().catch(() => {});
      onTestFinished(() => (controller.abort(), reading));
      await until(() => {
        if (documents.subscriberCount(filter.channel) === count) throw new Error("not yet");
      });
      return messages;
    },
  };
}
