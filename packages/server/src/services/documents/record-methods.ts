// The thirteen calls that documents and connections each have. They differ only in their names.
import { LanternError, quote } from "@lantern/core/internal/api";
import type * as api from "@lantern/core/internal/documents";
import type { MethodCodecs, Plain } from "@lantern/core/internal/wire";
import { DatabaseServiceCodecs as rpc, type pb } from "@lantern/core/internal/wire-documents";
import type { Method } from "../../pipeline/method.js";
import { type DocumentCall, nothing, type Unary } from "./document-call.js";
import {
  fromAggregate,
  fromFilter,
  fromWrite,
  toConnections,
  toDocs,
  toRecord,
} from "./messages.js";

export type Kind = "Doc" | "Connection";

/** A connection's messages have all that a document's have, so their types stand for both. */
type Twin<Name extends keyof typeof rpc> = (typeof rpc)[Name];
type Page = Plain<pb.Connections>;
type Batch = { docs?: pb.Doc[]; connections?: pb.Connection[] };

export function recordsOf({ db }: DocumentCall, kind: Kind): api.Documents["docs"] {
  return kind === "Doc" ? db.docs : db.connections;
}

export function recordMethods(unary: Unary, kind: Kind): Method[] {
  const noun = kind === "Doc" ? "document" : "connection";
  const records = (call: DocumentCall): api.Documents["docs"] => recordsOf(call, kind);
  const toPage = (kind === "Doc" ? toDocs : toConnections) as (page: api.Page<api.Doc>) => Page;
  const twin = <Name extends keyof typeof rpc>(name: Name): Twin<Name> =>
    rpc[name.replace("Connection", kind) as Name];

  const writeOne = (
    codecs: MethodCodecs<pb.Connection | pb.ConnectionConstructor | pb.Edit, pb.Connection>,
    verb: "create" | "put" | "edit",
  ): Method =>
    unary(codecs, "write", (request, call) =>
      call.write<api.Doc[], Plain<pb.Connection>>(
        (options) => records(call)[verb]([fromWrite(request)], options),
        ([item]) => toRecord(item),
      ),
    );
  const writeMany = (
    codecs: MethodCodecs<object, pb.Connections>,
    verb: "create" | "put",
  ): Method =>
    unary(codecs, "write", ({ docs, connections }: Batch, call) =>
      call.write<api.Doc[], Page>(
        (options) => records(call)[verb]((docs ?? connections!).map(fromWrite), options),
        (items) => toPage({ items, seekNext: "" }),
      ),
    );

  return [
    writeOne(twin("createConnection"), "create"),
    writeOne(twin("putConnection"), "put"),
    writeOne(twin("editConnection"), "edit"),
    writeMany(twin("createConnections"), "create"),
    writeMany(twin("putConnections"), "put"),
    unary(twin("editConnections"), "write", ({ filter, attributes = {} }, call) =>
      call.write(
        (options) => records(call).editMatches(fromFilter(filter), attributes, options),
        toPage,
      ),
    ),
    unary(twin("delConnection"), "write", (ref, call) =>
      call.write<void, Plain<object>>((options) => records(call).delete(ref, options), nothing),
    ),
    unary(twin("delConnections"), "write", (filter, call) =>
      call.write(
        (options) => records(call).deleteMatches(fromFilter(filter), options),
        (count: number) => {
          if (count === 0) throw new LanternError("NOT_FOUND", `no ${noun} matches the filter`);
          return {};
        },
      ),
    ),
    unary(twin("getConnection"), "read", ({ gtype, gid }, call) => {
      const item = records(call).get({ gtype, gid });
      if (item !== undefined) return toRecord(item);
      throw new LanternError("NOT_FOUND", `there is no ${noun} ${quote(gtype)}/${quote(gid)}`);
    }),
    unary(twin("hasConnection"), "read", (ref, call) => ({ value: records(call).has(ref) })),
    unary(twin("existsConnection"), "read", async (filter, call) => ({
      value: await records(call).exists(filter, call),
    })),
    unary(twin("searchConnections"), "read", async (filter, call) =>
      toPage(await records(call).search(fromFilter(filter), call)),
    ),
    unary(twin("aggregateConnections"), "read", async ({ filter, aggregate, field }, call) => ({
      value: await records(call).aggregate(
        fromFilter(filter),
        fromAggregate(aggregate),
        field,
        call,
      ),
    })),
  ];
}
