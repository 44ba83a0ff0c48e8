// HTTP/2 by hand. It shares no code with the server, so its numbers are a second copy on purpose.
import { Duplex } from "node:stream";
import { Session } from "../transport/http2/session.js";

export const PREFACE = Buffer.from("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
export const [DATA, HEADERS, PRIORITY, RST_STREAM, SETTINGS] = [0, 1, 2, 3, 4];
export const [PUSH_PROMISE, PING, GOAWAY, WINDOW_UPDATE, CONTINUATION] = [5, 6, 7, 8, 9];
export const [END_STREAM, ACK, END_HEADERS, PADDED, HAS_PRIORITY] = [1, 1, 4, 8, 32];
const CODES =
  "NO_ERROR PROTOCOL INTERNAL FLOW_CONTROL - STREAM_CLOSED FRAME_SIZE REFUSED CANCEL COMPRESSION - CALM".split(
    " ",
  );

export const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
export const uint32 = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

export function frame(type, flags, id, ...parts) {
  const payload = bytes(...parts);
  return bytes(uint32(payload.length).slice(1), [type, flags], uint32(id), payload);
}

export const setting = (id, value) => frame(SETTINGS, 0, 0, [0, id], uint32(value));
export const windowUpdate = (id, size) => frame(WINDOW_UPDATE, 0, id, uint32(size));

export function text(value) {
  const size = [Math.min(value.length, 127)];
  for (let rest = value.length - 127; rest >= 0; rest = rest < 128 ? -1 : rest >> 7) {
    size.push(rest < 128 ? rest : (rest & 127) | 128);
  }
  return bytes(size, value);
}

/** Literals that HPACK does not remember, from names and values in turn. */
export const fields = (...words) =>
  bytes(...words.map((word, i) => bytes(i % 2 ? [] : [0], text(word))));
export const POST = fields(":method", "POST", ":scheme", "http", ":path", "/");
export const open = (id, ...more) => frame(HEADERS, END_HEADERS, id, POST, ...more);
export const whole = (id, ...more) => frame(HEADERS, END_HEADERS | END_STREAM, id, POST, ...more);

/** A header block of any size, in as many frames as it needs. */
export function continued(id, block) {
  const frames = [frame(HEADERS, END_STREAM, id)];
  for (let at = 0; at < block.length; at += 2 ** 14) {
    frames.push(frame(CONTINUATION, 0, id, block.subarray(at, at + 2 ** 14)));
  }
  return bytes(...frames, frame(CONTINUATION, END_HEADERS, id));
}

/** A last frame that is not whole is left out. */
export function parseFrames(all) {
  const frames = [];
  for (let at = 0, end; at + 9 <= all.length; at = end) {
    end = at + 9 + all.readUIntBE(at, 3);
    if (end > all.length) break;
    const [type, flags, id] = [all[at + 3], all[at + 4], all.readUInt32BE(at + 5)];
    frames.push({ type, flags, id, payload: all.subarray(at + 9, end) });
  }
  return frames;
}

/** A session on a socket in memory, whose requests are recorded and then given to `serve`. */
export function memorySession({ maxStreams = 100, serve = () => {} } = {}) {
  const [written, requests, failures] = [[], [], []];
  const peer = { isReading: true, resume() {} };
  const socket = new Duplex({
    read() {},
    write(chunk, _encoding, done) {
      const take = () => done(void written.push(Buffer.from(chunk)));
      if (peer.isReading) take();
      else peer.resume = take;
    },
  });
  const onRequest = (stream, head) => {
    const request = { stream, head, body: "", hasEnded: stream.hasRequestEnded, closes: 0 };
    requests.push(request);
    stream.listener = {
      onData: (chunk) => (request.body += chunk.toString("latin1")),
      onRequestEnd: () => (request.hasEnded = true),
      onDrain() {},
      onClose: () => request.closes++,
    };
    serve(stream);
  };
  const session = new Session(socket, {
    maxStreams,
    onRequest,
    onFailure: (error) => failures.push(error),
  });
  const turn = () => new Promise(setImmediate);
  /** Delivers each chunk as one read, and gives the frames written since it was last called. */
  const send = async (...chunks) => {
    for (const chunk of chunks) socket.push(chunk);
    do await turn();
    while (peer.isReading && socket.readableLength > 0);
    await turn();
    return parseFrames(Buffer.concat(written.splice(0)));
  };
  return { session, socket, peer, requests, failures, send };
}

export async function startedSession(options?) {
  const parts = memorySession(options);
  await parts.send(PREFACE, frame(SETTINGS, 0, 0));
  return parts;
}

/** The resets and GOAWAYs among some frames, as `stream 1: CANCEL` or `connection: PROTOCOL`. */
export function errorsIn(frames) {
  return frames.flatMap(({ type, id, payload }) => {
    if (type === GOAWAY) return `connection: ${CODES[payload.readUInt32BE(4)]}`;
    return type === RST_STREAM ? `stream ${id}: ${CODES[payload.readUInt32BE(0)]}` : [];
  });
}
