import type { MethodCodecs } from "@lantern/core/internal/wire";
import { backgroundTimeout } from "../timers.js";
import { Cancellation } from "../transport/cancellation.js";
import type { Transport, TransportError } from "../transport/transport.js";

/** A node is `unready` if it says so or refuses the connection, and `silent` if nothing comes back. */
export type Health = "serving" | "unready" | "silent";

// The transports to an address read only the path, and these messages are too small to need codecs.
const CHECK = { path: "/grpc.health.v1.Health/Check" } as MethodCodecs<unknown, unknown>;
/** Field 1, `status`, with the value SERVING. */
const SERVING = [8, 1];

/** Makes the standard gRPC health check, which needs no token. Never rejects. */
export async function probe(transport: Transport, timeoutMs: number): Promise<Health> {
  const cancellation = new Cancellation();
  const timer = backgroundTimeout(() => cancellation.cancel(), timeoutMs);
  try {
    const request = { method: CHECK, body: () => new Uint8Array(), cancellation };
    const { body } = await transport.unary(request);
    return SERVING.every((byte, index) => body[index] === byte) ? "serving" : "unready";
  } catch (error) {
    if (cancellation.cancelled) return "silent";
    const { code } = error as TransportError;
    // Any other refusal is from a proxy that does not pass the check on. Only a call can tell then.
    return code === "UNAVAILABLE" || code === "CANCELLED" ? "unready" : "serving";
  } finally {
    clearTimeout(timer);
  }
}
