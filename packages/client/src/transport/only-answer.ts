import { malformedAnswer } from "./failures.js";
import type { Transport, TransportRequest, UnaryResponse } from "./transport.js";

/** Connect answers a stream of requests with a stream, even one of a single message. */
export async function onlyAnswer(
  transport: Transport,
  request: TransportRequest,
): Promise<UnaryResponse> {
  const { headers, messages } = await transport.stream(request);
  const bodies: Uint8Array[] = [];
  for await (const body of messages) if (bodies.push(body) > 1) break;
  if (bodies.length === 1) return { headers, body: bodies[0] };
  throw malformedAnswer(transport.name, "it does not have exactly one message");
}
