import { invalid } from "@lantern/core/internal/api";
import { isUtf8 } from "node:buffer";
import { decompress } from "./compression.js";
import { ENCODING_HEADERS, isFramed, type RpcFormat } from "./content-type.js";
import type { Exchange } from "./exchange.js";
import { isCompressed, unframe } from "./frame.js";
import { checkJsonSize } from "./json-size.js";
import { maxRequestBytesOf } from "./request-body.js";

/** A request's one message: out of its frame, decompressed, and if JSON, fit to be parsed. */
export function singleMessage(exchange: Exchange, format: RpcFormat, body: Buffer): Buffer {
  const { call, context } = exchange;
  const encoding = String(call.headers[ENCODING_HEADERS[format.protocol]] ?? "identity");
  const isEncoded = encoding !== "identity";
  let message = isFramed(format) ? unframe(body, isEncoded) : body;
  if (isFramed(format) ? isCompressed(body) : isEncoded) {
    message = decompress(encoding, message, maxRequestBytesOf(call, context.settings));
    exchange.holdRequest(message.length, message.length);
  }
  if (!format.isBinary) {
    // A lenient decoder would quietly turn two different keys into one.
    if (!isUtf8(message)) throw invalid("the request is not valid UTF-8");
    checkJsonSize(message, context.settings.maxBatchItems);
  }
  return message;
}
