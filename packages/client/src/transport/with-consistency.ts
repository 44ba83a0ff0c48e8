import { type ClientOptions, consistencyOf } from "../options.js";
import type { ResponseHeaders, Transport, TransportRequest } from "./transport.js";

const SEQUENCE = "lantern-sequence";
const MIN_SEQUENCE = "lantern-min-sequence";
const CONSISTENCY = "lantern-consistency";

/**
 * Tells each node how far into the journal this client has seen, so that no answer is older than
 * an earlier one. One address needs that too, as it may be a load balancer's. A server that is not
 * in a cluster gives no sequence number, and its requests are passed on as they are.
 */
export function withConsistency(transport: Transport, options: ClientOptions): Transport {
  const usual = consistencyOf(options);
  let sequence = 0;

  function complete(request: TransportRequest): TransportRequest {
    const isStrong = (request.consistency ?? usual) === "strong";
    if (sequence === 0 && !isStrong) return request;
    const headers = { ...request.headers };
    if (sequence > 0) headers[MIN_SEQUENCE] = String(sequence);
    if (isStrong) headers[CONSISTENCY] = "strong";
    return { ...request, headers };
  }
  function note<Response extends { headers: ResponseHeaders }>(response: Response): Response {
    const seen = Number(response.headers.get(SEQUENCE));
    if (seen > sequence && Number.isSafeInteger(seen)) sequence = seen;
    return response;
  }
  return {
    name: transport.name,
    unary: (request) => transport.unary(complete(request)).then(note),
    stream: (request) => transport.stream(complete(request)).then(note),
    close: () => transport.close(),
  };
}
