import { type ClientOptions, consistencyOf } from "../options.js";
import type { ResponseHeaders, Transport, TransportRequest } from "./transport.js";

const SEQUENCE = "lantern-sequence";
const MIN_SEQUENCE = "lantern-min-sequence";
const LOG = "lantern-log";
const CONSISTENCY = "lantern-consistency";

/**
 * Tells each node how far into the journal this client has seen, so that no answer is older than
 * an earlier one. One address needs that too, as it may be a load balancer's. A server that is not
 * in a cluster gives no sequence number, and its requests are passed on as they are.
 *
 * The number is of one log. When the answers come from another, the count starts again.
 */
export function withConsistency(transport: Transport, options: ClientOptions): Transport {
  const usual = consistencyOf(options);
  let log: string | undefined;
  let sequence = 0;

  function complete(request: TransportRequest): TransportRequest {
    const isStrong = (request.consistency ?? usual) === "strong";
    if (sequence === 0 && !isStrong) return request;
    const headers = { ...request.headers };
    if (sequence > 0) headers[MIN_SEQUENCE] = String(sequence);
    if (sequence > 0 && log) headers[LOG] = log;
    if (isStrong) headers[CONSISTENCY] = "strong";
    return { ...request, headers };
  }
  function note<Response extends { headers: ResponseHeaders }>(
    response: Response,
    logWhenAsked: string | undefined,
  ): Response {
    const from = response.headers.get(LOG) || log;
    if (from !== log) {
      // A late answer from the log that was left must not bring it back.
      if (logWhenAsked !== log) return response;
      // A node that is too old to name its log gave the number so far.
      if (log !== undefined) sequence = 0;
      log = from;
    }
    const seen = Number(response.headers.get(SEQUENCE));
    if (seen > sequence && Number.isSafeInteger(seen)) sequence = seen;
    return response;
  }
  function noting<Response extends { headers: ResponseHeaders }>(
    answer: Promise<Response>,
  ): Promise<Response> {
    const logWhenAsked = log;
    return answer.then((response) => note(response, logWhenAsked));
  }
  return {
    name: transport.name,
    unary: (request) => noting(transport.unary(complete(request))),
    stream: (request) => noting(transport.stream(complete(request))),
    close: () => transport.close(),
  };
}
