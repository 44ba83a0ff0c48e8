// A unary gRPC load generator on a bare socket. It does what h2load does, and can also change the
// request from call to call. It reads frame headers and nothing else, so it has no HPACK decoder:
// a call succeeded if it brought a message, and `checkAgreement` checks what the messages say.
import {
  type MethodCodecs,
  type Plain,
  decodeMessage,
  encodeMessage,
} from "@lantern/core/internal/wire";
import { once } from "node:events";
import { createConnection } from "node:net";
import { type Load, Round } from "../harness/throughput.js";

export interface RawCall {
  path: string;
  message: Uint8Array;
}

export function rawCall<Request>(
  method: MethodCodecs<Request, unknown>,
  request: Partial<Plain<Request>>,
): RawCall {
  const blank = decodeMessage(method.request, new Uint8Array()) as Plain<Request> & object;
  return {
    path: method.path,
    message: encodeMessage<Request>(method.request, { ...blank, ...request }),
  };
}

const PREFACE = Buffer.from("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
const FRAME_HEADER_BYTES = 9;
const [DATA, HEADERS, RST_STREAM, SETTINGS, GOAWAY, WINDOW_UPDATE] = [0, 1, 3, 4, 7, 8];
const [END_STREAM, ACK, END_HEADERS] = [1, 1, 4];
const WINDOW_BYTES = 2 ** 30;

/** Goes round `calls` on one connection for each round, as h2load would. */
export function rawGrpc(port: number, inFlight: number, calls: RawCall[], token?: string): Load {
  const paths = [...new Set(calls.map((call) => call.path))];
  const { table, blockFor } = headerBlocks(port, paths, token);
  const requests = calls.map(({ path, message }) => request(blockFor(path), message));
  let turn = 0;

  return async (durationMs) => {
    const socket = createConnection({ port, host: "127.0.0.1", noDelay: true });
    await once(socket, "connect");
    const round = new Round(durationMs);
    const sentMs = new Map<number, number>();
    const answered = new Set<number>();
    let outgoing = [
      PREFACE,
      frame(SETTINGS, 0, Buffer.from([0, 4, 0x40, 0, 0, 0])),
      windowUpdate(WINDOW_BYTES),
    ];
    let nextStream = 1;
    const send = (template: Buffer, nowMs: number): void => {
      const bytes = Buffer.from(template);
      bytes.writeUInt32BE(nextStream, 5);
      bytes.writeUInt32BE(nextStream, FRAME_HEADER_BYTES + bytes.readUIntBE(0, 3) + 5);
      outgoing.push(bytes);
      sentMs.set(nextStream, nowMs);
      nextStream += 2;
    };
    const flush = (): void => {
      if (outgoing.length > 0) socket.write(Buffer.concat(outgoing));
      outgoing = [];
    };

    send(request(table, calls.find((call) => call.path === paths[0])!.message), performance.now());
    while (sentMs.size < inFlight) send(requests[turn++ % requests.length], performance.now());
    flush();

    let unread: Buffer = Buffer.alloc(0);
    let consumedBytes = 0;
    for await (const chunk of socket as AsyncIterable<Buffer>) {
      const bytes = unread.length === 0 ? chunk : Buffer.concat([unread, chunk]);
      const nowMs = performance.now();
      let at = 0;
      for (; at + FRAME_HEADER_BYTES <= bytes.length;) {
        const end = at + FRAME_HEADER_BYTES + bytes.readUIntBE(at, 3);
        if (end > bytes.length) break;
        const [type, flags, stream] = [bytes[at + 3], bytes[at + 4], bytes.readUInt32BE(at + 5)];
        if (type === GOAWAY || (type === RST_STREAM && sentMs.has(stream)))
          throw new Error("the server gave up on a call");
        if (type === SETTINGS && flags !== ACK)
          outgoing.push(frame(SETTINGS, ACK, Buffer.alloc(0)));
        if (type === DATA) answered.add(stream);
        if (type === DATA) consumedBytes += end - at - FRAME_HEADER_BYTES;
        if (type === HEADERS && flags & END_STREAM) {
          if (!answered.delete(stream)) throw new Error("a call failed");
          if (round.record(sentMs.get(stream)!, nowMs))
            send(requests[turn++ % requests.length], nowMs);
          sentMs.delete(stream);
        }
        at = end;
      }
      if (sentMs.size === 0) return round.finish();
      unread = bytes.subarray(at);
      if (consumedBytes > WINDOW_BYTES / 2) {
        outgoing.push(windowUpdate(consumedBytes));
        consumedBytes = 0;
      }
      flush();
    }
    throw new Error("the server closed the connection");
  };
}

/**
 * `table` spells the headers out and has HPACK remember them, so that later calls name them by
 * number. Only the first path is remembered.
 */
function headerBlocks(
  port: number,
  paths: string[],
  token?: string,
): { table: Buffer; blockFor: (path: string) => Buffer } {
  const POST_OVER_HTTP = [0x83, 0x86];
  const FIRST_REMEMBERED = 62;
  const fields = [
    [":path", paths[0]],
    [":authority", `127.0.0.1:${port}`],
    ["content-type", "application/grpc"],
    ["te", "trailers"],
    ...(token === undefined ? [] : [["authorization", `Bearer ${token}`]]),
  ];
  const spelled = (remember: boolean, [name, value]: string[]): number[] => [
    remember ? 0x40 : 0,
    ...text(name),
    ...text(value),
  ];
  const [firstPath, ...rest] = fields.map(
    (_, index) => 0x80 | (FIRST_REMEMBERED + fields.length - 1 - index),
  );
  return {
    table: Buffer.from([...POST_OVER_HTTP, ...fields.flatMap((field) => spelled(true, field))]),
    blockFor: (path) =>
      Buffer.from([
        ...POST_OVER_HTTP,
        ...(path === paths[0] ? [firstPath] : spelled(false, [":path", path])),
        ...rest,
      ]),
  };
}

/** An HPACK string: its length, in one byte if it is below 127, and then the bytes. */
function text(value: string): number[] {
  const length = [Math.min(value.length, 127)];
  for (let rest = value.length - 127; rest >= 0; rest = rest < 128 ? -1 : rest >>> 7) {
    length.push(rest < 128 ? rest : (rest & 127) | 128);
  }
  return [...length, ...Buffer.from(value)];
}

export function grpcBody(message: Uint8Array): Buffer {
  return Buffer.concat([Buffer.from([0]), uint32(message.length), message]);
}

function request(headerBlock: Buffer, message: Uint8Array): Buffer {
  return Buffer.concat([
    frame(HEADERS, END_HEADERS, headerBlock),
    frame(DATA, END_STREAM, grpcBody(message)),
  ]);
}

function windowUpdate(bytes: number): Buffer {
  return frame(WINDOW_UPDATE, 0, uint32(bytes));
}

/** On stream 0, until `send` gives it one. */
function frame(type: number, flags: number, payload: Buffer): Buffer {
  return Buffer.concat([
    uint32(payload.length).subarray(1),
    Buffer.from([type, flags, 0, 0, 0, 0]),
    payload,
  ]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
