import { create, type DescMessage, fromJson, type JsonValue } from "@bufbuild/protobuf";
import { invalid, LanternError } from "@lantern/core/internal/api";
import type { UnaryMethod } from "../../pipeline/method.js";
import { descriptorOf } from "../../services/schema.js";
import type { Exchange } from "../exchange.js";
import type { HttpRoute } from "../http-route.js";
import { JSON_HEADERS } from "../refuse.js";
import { messageOf } from "../router/implementation.js";
import { singleMessage } from "../single-message.js";
import { toGatewayJson } from "./gateway-json.js";
import { fieldsFromUrl } from "./url-fields.js";

export async function serveRest(
  exchange: Exchange,
  route: HttpRoute,
  method: UnaryMethod,
  body: Buffer,
): Promise<void> {
  const { input, output } = descriptorOf(method.path);
  const request = parse(input, () =>
    route.body === "none"
      ? fieldsFromUrl(input, route.pattern, exchange.target)
      : bodyOf(exchange, body),
  );
  const answer = exchange.context.pipeline.run(method, request, exchange.call);
  const response = messageOf(output, answer instanceof Promise ? await answer : answer);
  const json = toGatewayJson(output, create(output, response as Record<string, unknown>));
  exchange.answer(200, JSON_HEADERS, Buffer.from(JSON.stringify(json)));
}

function bodyOf(exchange: Exchange, body: Buffer): JsonValue {
  const text = singleMessage(exchange, { protocol: "connect", isBinary: false }, body).toString();
  return text.trim() === "" ? {} : (JSON.parse(text) as JsonValue);
}

function parse(schema: DescMessage, read: () => JsonValue): object {
  try {
    return fromJson(schema, read(), { ignoreUnknownFields: true });
  } catch (error) {
    if (error instanceof LanternError) throw error;
    throw invalid(`the request is not valid: ${(error as Error).message}`);
  }
}
