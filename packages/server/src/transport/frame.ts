// gRPC, gRPC-Web and Connect's streams put a flag byte and a 32-bit length before each message.
import { invalid, LanternError } from "@lantern/core/internal/api";

export const PREFIX_BYTES = 5;
const COMPRESSED = 1;

export function frame(message: Uint8Array, flags: number = 0): Buffer {
  const framed = Buffer.allocUnsafe(PREFIX_BYTES + message.length);
  framed[0] = flags;
  framed.writeUInt32BE(message.length, 1);
  framed.set(message, PREFIX_BYTES);
  return framed;
}

/** The one message of a request. The codes for none and for several are gRPC's. */
export function unframe(body: Buffer, mayBeCompressed: boolean): Buffer {
  if (body.length === 0) throw new LanternError("UNIMPLEMENTED", "the request has no message");
  const excess =
    body.length < PREFIX_BYTES ? -1 : body.length - PREFIX_BYTES - body.readUInt32BE(1);
  if (excess < 0) throw invalid("the request's frame is cut short");
  if (excess > 0) throw new LanternError("UNIMPLEMENTED", "the request has more than one message");
  if (body[0] > COMPRESSED) throw invalid(`the request's frame has the unknown flags ${body[0]}`);
  if (isCompressed(body) && !mayBeCompressed) {
    throw invalid("the request's message is compressed, but no header says how");
  }
  return body.subarray(PREFIX_BYTES);
}

export function isCompressed(framed: Buffer): boolean {
  return framed[0] === COMPRESSED;
}
