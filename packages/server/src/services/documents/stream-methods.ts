import type * as api from "@lantern/core/internal/documents";
import type { MethodCodecs, Plain } from "@lantern/core/internal/wire";
import { DatabaseServiceCodecs as rpc, type pb } from "@lantern/core/internal/wire-documents";
import { type Method, method } from "../../pipeline/method.js";
import type { ServiceContext } from "../service-context.js";
import { HEARTBEAT } from "./heartbeat.js";
import { withHeartbeats } from "../with-heartbeats.js";
import { nothing, openCall } from "./document-call.js";
import { fromTimestamp, fromWrite, toMessage, toRecord } from "./messages.js";
import { type Kind, recordsOf } from "./record-methods.js";
import { writeInGroups } from "./write-in-groups.js";

export function streamMethods(context: ServiceContext): Method[] {
  const push = (
    codecs: MethodCodecs<pb.DocConstructor | pb.ConnectionConstructor, pb.Doc | pb.Connection>,
    kind: Kind,
  ): Method =>
    method("bidi_streaming", codecs, "write", async function* (requests, call) {
      const scope = await openCall(context, call);
      for await (const request of requests) {
        yield await scope.write<api.Doc[], Plain<pb.Connection>>(
          (options) => recordsOf(scope, kind).create([fromWrite(request)], options),
          ([item]) => toRecord(item),
        );
      }
    });

  const seed = (codecs: MethodCodecs<pb.Doc | pb.Connection, object>, kind: Kind): Method =>
    method("client_streaming", codecs, "write", async (requests, call) => {
      const scope = await openCall(context, call);
      await writeInGroups(requests, (group) =>
        scope.write(
          (options) => recordsOf(scope, kind).put(group.map(fromWrite), options),
          nothing,
          false,
        ),
      );
      return {};
    });

  return [
    push(rpc.pushDocConstructors, "Doc"),
    push(rpc.pushConnectionConstructors, "Connection"),
    seed(rpc.seedDocs, "Doc"),
    seed(rpc.seedConnections, "Connection"),
    method(
      "server_streaming",
      rpc.stream,
      "read",
      async function* ({ channel, expression, min, max, heartbeats }, call) {
        const { db } = await openCall(context, call);
        const filter = {
          channel,
          expression,
          minMs: fromTimestamp(min),
          maxMs: fromTimestamp(max),
        };
        const messages = db.stream(filter, call);
        if (heartbeats) yield* beating(messages);
        else for await (const message of messages) yield toMessage(message);
      },
    ),
  ];
}

async function* beating(
  messages: AsyncGenerator<api.Message, void>,
): AsyncIterable<Plain<pb.Message>> {
  const next = (): Promise<Plain<pb.Message> | undefined> =>
    messages.next().then(({ done, value }) => (done ? undefined : toMessage(value)));
  try {
    yield HEARTBEAT;
    yield* withHeartbeats(next, () => HEARTBEAT);
  } finally {
    void messages.return();
  }
}
