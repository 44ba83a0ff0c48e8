import type { IncomingHttpHeaders } from "node:http2";

export interface RpcFormat {
  protocol: "grpc" | "grpc-web" | "connect" | "connect-stream";
  isBinary: boolean;
}

const FRAMED = /^application\/(grpc|grpc-web|connect)(?:\+(proto|json))?(?:;|$)/i;
const UNARY = /^application\/(proto|json)(?:;|$)/i;

/** `undefined` if the content type is not that of an RPC. */
export function rpcFormatOf(headers: IncomingHttpHeaders): RpcFormat | undefined {
  const type = headers["content-type"]?.toLowerCase() ?? "";
  const [, name, codec] = FRAMED.exec(type) ?? [];
  if (name !== undefined) {
    const protocol = name === "connect" ? "connect-stream" : (name as "grpc" | "grpc-web");
    return { protocol, isBinary: codec !== "json" };
  }
  const unary = UNARY.exec(type);
  return unary ? { protocol: "connect", isBinary: unary[1] === "proto" } : undefined;
}

export function isFramed(format: RpcFormat | undefined): boolean {
  return format !== undefined && format.protocol !== "connect";
}

/** The header that says how a request's messages are compressed. */
export const ENCODING_HEADERS: Record<RpcFormat["protocol"], string> = {
  grpc: "grpc-encoding",
  "grpc-web": "grpc-encoding",
  connect: "content-encoding",
  "connect-stream": "connect-content-encoding",
};
