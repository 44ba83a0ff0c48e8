import { GraphServiceCodecs, type MethodCodecs, ResultCodec } from "@lantern/core/internal/wire";
import { type Method, method } from "../../pipeline/method.js";
import { commit } from "../commit.js";
import type { ServiceContext } from "../service-context.js";
import { type BatchRow, batchRunner } from "./batch.js";
import { NATIVE_CALLS } from "./calls.js";
import type { CallName, NativeCall } from "./native-call.js";
import { watchMethod } from "./watch.js";

export function graphMethods(context: ServiceContext): Method[] {
  const rows = new Map(
    (Object.keys(NATIVE_CALLS) as CallName[]).map((name) => [name, rowOf(context, name)]),
  );
  const runBatch = batchRunner(context, rows);
  const batch = method("unary", GraphServiceCodecs.batch, "read", (request, call) =>
    !context.documents.opened && request.calls.some((each) => hasWhere(each.request.value))
      ? context.documents.open().then(() => keep(runBatch(request, call)))
      : runBatch(request, call),
  );
  return [
    ...[...rows.values()].map((row) => row.method),
    watchMethod(context),
    // Each call inside is authorized as itself.
    { ...batch, admitsUsers: true },
  ];
}

function rowOf({ store, journal, documents }: ServiceContext, name: CallName): BatchRow {
  const native: NativeCall = NATIVE_CALLS[name];
  const rpc = GraphServiceCodecs[name] as MethodCodecs<object, object>;
  const shared = { tag: ResultCodec.tags[name], response: rpc.response };
  if ("read" in native) {
    const single = method("unary", rpc, "read", (request) =>
      !documents.opened && hasWhere(request)
        ? documents.open().then(() => keep(native.read(store, request)))
        : native.read(store, request),
    );
    return { ...shared, method: single, read: native, write: undefined };
  }
  const single = method("unary", rpc, "write", (request, call) =>
    commit(journal, call, native.plan(store, request), native.respond),
  );
  return { ...shared, method: single, read: undefined, write: native };
}

/** The first such request has to wait for CEL to load. */
function hasWhere(request: object | undefined): boolean {
  return Boolean((request as { where?: string } | undefined)?.where);
}

/** Bytes may be scratch memory, which does not last through a promise. */
function keep<Answer>(answer: Answer): Answer | Uint8Array {
  return answer instanceof Uint8Array ? new Uint8Array(answer) : answer;
}
