import { LanternError, quote } from "@lantern/core/internal/api";
import { sleep } from "@lantern/core/tasks";
import type * as pb from "../gen/grpc/health/v1/health_pb.js";
import { type Method, method } from "../pipeline/method.js";
import { type ServiceContext, serviceNames } from "./service-context.js";

type Status = pb.HealthCheckResponse["status"];

const checking = method<"unary", pb.HealthCheckRequest, pb.HealthCheckResponse>;
const listing = method<"unary", pb.HealthListRequest, pb.HealthListResponse>;
const watching = method<"server_streaming", pb.HealthCheckRequest, pb.HealthCheckResponse>;

// As numbers, since importing the enum would load protobuf-es at the start.
const SERVING: Status = 1;
const NOT_SERVING: Status = 2;
const SERVICE_UNKNOWN: Status = 3;
const POLL_MS = 500;

export function healthMethods(context: ServiceContext): Method[] {
  const names = (): string[] => ["", ...serviceNames(context)];
  const statusOf = (service: string): Status => {
    if (!names().includes(service)) return SERVICE_UNKNOWN;
    return context.isReady() ? SERVING : NOT_SERVING;
  };
  return [
    checking("unary", "/grpc.health.v1.Health/Check", "open", ({ service }) => {
      const status = statusOf(service);
      if (status !== SERVICE_UNKNOWN) return { status };
      throw new LanternError("NOT_FOUND", `there is no service ${quote(service)}`);
    }),
    listing("unary", "/grpc.health.v1.Health/List", "open", () => ({
      statuses: Object.fromEntries(names().map((name) => [name, { status: statusOf(name) }])),
    })),
    watching("server_streaming", "/grpc.health.v1.Health/Watch", "open", (request, call) =>
      changes(() => statusOf(request.service), call.signal),
    ),
  ];
}

async function* changes(
  read: () => Status,
  signal: AbortSignal,
): AsyncIterable<{ status: Status }> {
  for (let last: Status | undefined; ;) {
    const status = read();
    if (status !== last) yield { status: (last = status) };
    if (signal.aborted) return;
    // An abort ends the wait, and leaves one more round in which to tell of a shutdown.
    await sleep(POLL_MS, { signal }).catch(() => {});
  }
}
