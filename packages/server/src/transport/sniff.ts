import type { Socket } from "node:net";
import { PREFACE as HTTP2_PREFACE } from "./http2/protocol.js";

/**
 * Tells cleartext HTTP/2 from HTTP/1.1 by the first bytes, however they are split. The socket is
 * left paused, with those bytes put back. Nothing is reported if it ends first.
 */
export function sniff(socket: Socket, onKnown: (isHttp2: boolean) => void): void {
  let seen: Buffer = Buffer.alloc(0);
  const onEnd = (): void => void socket.destroy();
  const onData = (chunk: Buffer): void => {
    seen = Buffer.concat([seen, chunk]);
    const length = Math.min(seen.length, HTTP2_PREFACE.length);
    const matches = HTTP2_PREFACE.compare(seen, 0, length, 0, length) === 0;
    if (matches && length < HTTP2_PREFACE.length) return;
    socket.off("data", onData).off("end", onEnd).pause().unshift(seen);
    onKnown(matches);
  };
  socket.on("data", onData).on("end", onEnd);
}
