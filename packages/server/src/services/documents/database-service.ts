// Graphik's protocol, and the calls that Lantern adds to it.
import { required } from "@lantern/core/internal/api";
import type * as api from "@lantern/core/internal/documents";
import { userRef } from "@lantern/core/internal/engine";
import type { MethodCodecs, Plain } from "@lantern/core/internal/wire";
import {
  DatabaseServiceCodecs as rpc,
  type pb,
  RulesServiceCodecs,
} from "@lantern/core/internal/wire-documents";
import type { Method } from "../../pipeline/method.js";
import type { ServiceContext } from "../service-context.js";
import { type DocumentCall, nothing, type Unary, unaryIn } from "./document-call.js";
import * as messages from "./messages.js";
import { raftMethods } from "./raft-methods.js";
import { recordMethods } from "./record-methods.js";
import { streamMethods } from "./stream-methods.js";

const { fromFilter, fromTraverse, toConnections, toRules, toTraversals } = messages;

export function documentMethods(context: ServiceContext): Method[] {
  const unary = unaryIn(context);
  return [
    ...ruleMethods(unary),
    ...recordMethods(unary, "Doc"),
    ...recordMethods(unary, "Connection"),
    ...linkMethods(unary),
    unary(rpc.me, "read", async (_, call) => messages.toRecord(await call.db.me(call))),
    unary(rpc.broadcast, "write", ({ channel, data }, call) =>
      call.write<void, object>(
        (options) => call.db.broadcast(channel, required("data", data), options),
        nothing,
      ),
    ),
    ...streamMethods(context),
    ...raftMethods(context),
  ];
}

function ruleMethods(unary: Unary): Method[] {
  const setOneList = (codecs: MethodCodecs<api.RulesInput, object>): Method =>
    unary(codecs, "admin", (list, call) =>
      call.write<api.Rules, object>((options) => call.db.setRules(list, options), nothing),
    );
  return [
    unary(rpc.getSchema, "read", (_, { db }) => {
      const { authorizers, constraints, indexes, triggers } = toRules(db.rules());
      const types = { docTypes: db.docs.types(), connectionTypes: db.connections.types() };
      return { ...types, authorizers, constraints, indexes, triggers };
    }),
    ...[rpc.setAuthorizers, rpc.setConstraints, rpc.setIndexes, rpc.setTriggers].map(setOneList),
    unary(RulesServiceCodecs.getRules, "read", (_, { db }) => toRules(db.rules())),
    unary(RulesServiceCodecs.setRules, "admin", (rules, call) =>
      call.write((options) => call.db.setRules(messages.fromRules(rules), options), toRules),
    ),
  ];
}

function linkMethods(unary: Unary): Method[] {
  const connect = (
    { filter, gtype, attributes, directed }: pb.SearchConnectFilter | pb.SearchConnectMeFilter,
    from: api.Ref,
    call: DocumentCall,
  ): Promise<Plain<pb.Connections>> =>
    call.write<api.Page<api.Connection>, Plain<pb.Connections>>(
      (options) =>
        call.db.connectMatches(fromFilter(filter), { gtype, attributes, directed, from }, options),
      toConnections,
    );
  return [
    ...(["connectionsFrom", "connectionsTo"] as const).map((name) =>
      unary(rpc[name], "read", async (filter, call) =>
        toConnections(
          await call.db[name](required("doc_ref", filter.docRef), fromFilter(filter), call),
        ),
      ),
    ),
    unary(rpc.searchAndConnect, "write", (request, call) =>
      connect(request, required("from", request.from), call),
    ),
    unary(rpc.searchAndConnectMe, "write", (request, call) =>
      connect(request, userRef(call.user), call),
    ),
    unary(rpc.traverse, "read", async (filter, call) =>
      toTraversals(
        await call.db.traverse(fromTraverse(filter, required("root", filter.root)), call),
      ),
    ),
    unary(rpc.traverseMe, "read", async (filter, call) => {
      const { ref } = await call.db.me(call);
      return toTraversals(await call.db.traverse(fromTraverse(filter, ref), call));
    }),
  ];
}
