// GraphQL over HTTP, with one JSON answer or with server-sent events (graphql-sse's protocol, in
// its mode of one connection for each operation).
import { invalid } from "@lantern/core/internal/api";
import {
  execute,
  type ExecutionResult,
  type GraphQLError,
  OperationTypeNode,
  subscribe,
} from "graphql";
import type { Exchange } from "../transport/exchange.js";
import { checkJsonSize } from "../transport/json-size.js";
import { JSON_HEADERS } from "../transport/refuse.js";
import { drained, finish } from "../transport/streamed-answer.js";
import { queryOf } from "../transport/target.js";
import { type Engine, formatResult, type GraphqlRequest } from "./engine.js";
import { Carrier } from "./operation.js";

const STRICT_JSON = "application/graphql-response+json";
/** Proxies close a response that stays silent. */
const HEARTBEAT_MS = 15_000;

const utf8 = new TextDecoder("utf-8", { fatal: true });

type Results = AsyncIterable<ExecutionResult> | Iterable<ExecutionResult>;

export async function serveHttp(engine: Engine, exchange: Exchange, body: Buffer): Promise<void> {
  const { call, verb } = exchange;
  const request = checked(verb === "POST" ? fromBody(exchange, body) : fromUrl(exchange.target));
  const prepared = engine.prepare(request, new Carrier(call));
  const takesEvents = call.endpoint.isLongLived;
  let result: ExecutionResult | Results;
  if (Array.isArray(prepared)) {
    result = { errors: prepared };
  } else if (prepared.kind === OperationTypeNode.SUBSCRIPTION) {
    if (!takesEvents)
      throw invalid("a subscription needs a WebSocket, or Accept: text/event-stream");
    result = await subscribe(prepared);
  } else {
    // Following a link must not write.
    if (prepared.kind === OperationTypeNode.MUTATION && verb !== "POST")
      throw invalid("a mutation needs POST");
    result = await execute(prepared);
  }

  const accept = call.headers.accept ?? "";
  if (Symbol.asyncIterator in result) return sendEvents(exchange, result);
  if (takesEvents && !accept.includes("json")) return sendEvents(exchange, [result]);
  // Under plain JSON, older clients read the errors only if the status is 200.
  const isStrict = accept.includes(STRICT_JSON);
  const headers = isStrict ? { ...JSON_HEADERS, "content-type": STRICT_JSON } : JSON_HEADERS;
  const status = isStrict && result.data === undefined ? 400 : 200;
  exchange.answer(status, headers, JSON.stringify(formatResult(result)));
}

async function sendEvents(exchange: Exchange, results: Results): Promise<void> {
  const { call, context } = exchange;
  const send = (text: string): boolean => {
    if (exchange.isAborted) return true;
    const bytes = Buffer.from(text);
    call.endpoint.meter.responseBytes += bytes.length;
    return exchange.write(bytes);
  };
  const next = (result: ExecutionResult): boolean =>
    send(`event: next\ndata: ${JSON.stringify(formatResult(result))}\n\n`);
  const headers = {
    ...JSON_HEADERS,
    "content-type": "text/event-stream",
    "x-accel-buffering": "no",
  };
  const hasStarted = exchange.start(200, headers, "body");
  exchange.dropHeldBytes();
  if (hasStarted) send(":\n\n");
  const heartbeat = setInterval(() => exchange.needsDrain || send(":\n\n"), HEARTBEAT_MS).unref();
  try {
    // Even if it is too late to answer, reading on is what ends the subscription's call.
    for await (const result of results) {
      if (!hasStarted) break;
      if (!next(result)) await drained(exchange);
    }
  } catch (error) {
    if (hasStarted) next({ errors: [error as GraphQLError] });
  } finally {
    clearInterval(heartbeat);
  }
  if (!hasStarted || exchange.isAborted) return;
  context.pipeline.succeed(call);
  finish(exchange, "event: complete\ndata:\n\n");
}

function fromBody({ call, context }: Exchange, body: Buffer): unknown {
  if (!/^application\/json\s*(;|$)/i.test(call.headers["content-type"] ?? "")) {
    throw invalid("a GraphQL request must have Content-Type: application/json");
  }
  checkJsonSize(body, context.settings.maxBatchItems);
  return parsed("the body", () => utf8.decode(body));
}

function fromUrl(target: string): unknown {
  const { query, operationName, variables } = Object.fromEntries(queryOf(target));
  return {
    query,
    operationName,
    variables: variables ? parsed("variables", () => variables) : undefined,
  };
}

function parsed(name: string, text: () => string): unknown {
  try {
    return JSON.parse(text());
  } catch {
    throw invalid(`${name} is not valid JSON`);
  }
}

function checked(given: unknown): GraphqlRequest {
  const { query, operationName, variables } = (given ?? {}) as Record<string, unknown>;
  if (typeof query !== "string") throw invalid("a GraphQL request must be one object with a query");
  if (typeof (operationName ?? "") !== "string") throw invalid("operationName must be a string");
  if (typeof (variables ?? {}) !== "object" || Array.isArray(variables)) {
    throw invalid("variables must be an object");
  }
  return given as GraphqlRequest;
}
