import { optionsOf, text } from "@lantern/core/internal/api";
import type { Batcher } from "../batching/batcher.js";
import type { Transport } from "../transport/transport.js";
import { fromConnection, fromDoc, fromTraversal } from "./answers.js";
import type {
  Connection,
  ConnectionCollection,
  ConnectionInput,
  ConnectWhereInput,
  Doc,
  DocCollection,
  DocInput,
  TraverseOptions,
} from "./collection-types.js";
import { documentCaller, type DocumentCaller, ifUnwritten } from "./document-caller.js";
import { recordCollection } from "./record-collection.js";
import { subscribe } from "./remote-subscription.js";
import {
  type AnyMatch,
  toAttributes,
  toConnectFilter,
  toConnectionWrite,
  toDocWrite,
  toTraverseFilter,
  toWriteFilter,
} from "./requests.js";
import { fromRulesMessage, toRulesMessage } from "./rule-messages.js";
import type { DocumentVerbs, Subscription } from "./types.js";

/** `open` holds the subscriptions under way, for the client to close. */
export function documentVerbs(
  batcher: Batcher,
  transport: Transport,
  open: Set<Subscription<unknown>>,
): DocumentVerbs {
  const caller = documentCaller(batcher, transport);
  const { read, write } = caller;
  return {
    docs: (gtype) => docCollection(caller, text("gtype", gtype)),
    connections: (gtype) => connectionCollection(caller, text("gtype", gtype)),
    async gtypes(options) {
      const { docTypes, connectionTypes } = await read("getSchema", options, () => ({}));
      return { docs: docTypes, connections: connectionTypes };
    },
    // It may make the document, but making it twice is making it once.
    me: async (options) => fromDoc(await read("me", options, () => ({}))),
    rules: (options) => read("getRules", options, () => ({})).then(fromRulesMessage),
    setRules: (rules, options) =>
      write("setRules", options, () => toRulesMessage(rules)).then(fromRulesMessage),
    async publish(channel, data, options) {
      await write("broadcast", options, () => ({
        channel: text("channel", channel),
        data: toAttributes("data", data),
      }));
    },
    subscribe: (channel, options) => subscribe(batcher, transport, open, channel, options),
  };
}

function docCollection<T>(caller: DocumentCaller, gtype: string): DocCollection<T> {
  const { read, write } = caller;
  const fromRecord = fromDoc<T>;
  const records = recordCollection<T, Doc<T>, DocInput<T>>(caller, gtype, {
    name: "Doc",
    toWrite: toDocWrite,
    fromRecord,
  });
  return {
    ...records,
    create: (attributes, options) =>
      write("createDoc", options, () =>
        toDocWrite(gtype, { gid: optionsOf(options).gid, attributes }, options),
      ).then(fromRecord),
    put: (gid, attributes, options) =>
      write("putDoc", options, () => toDocWrite(gtype, { gid, attributes }, options)).then(
        fromRecord,
      ),
    connectWhere: <C>(where: string, connection: ConnectWhereInput<C>, options?: AnyMatch) =>
      write(
        connection?.from === undefined ? "searchAndConnectMe" : "searchAndConnect",
        options,
        () => toConnectFilter(toWriteFilter(gtype, where, options), connection),
      ).then(({ connections }) => connections.map(fromConnection<C>), ifUnwritten([])),
    async traverse<Found>(gid: string, options?: TraverseOptions) {
      const { traversals } = await read("traverse", options, () =>
        toTraverseFilter(records.ref(gid), options),
      );
      return traversals.map(fromTraversal<Found>);
    },
  };
}

function connectionCollection<T>(caller: DocumentCaller, gtype: string): ConnectionCollection<T> {
  const kind = {
    name: "Connection",
    toWrite: toConnectionWrite,
    fromRecord: fromConnection<T>,
  } as const;
  const writer =
    (name: "createConnection" | "putConnection"): ConnectionCollection<T>["create"] =>
    (connection, options) =>
      caller
        .write(name, options, () => toConnectionWrite(gtype, connection, options))
        .then(kind.fromRecord);
  return {
    ...recordCollection<T, Connection<T>, ConnectionInput<T>>(caller, gtype, kind),
    create: writer("createConnection"),
    put: writer("putConnection"),
  };
}
