// Gathers a connection's frames into one buffer, since a write to the socket costs more than a call.
//
// Invariants:
// - At most one write is under way. Its buffer is the socket's until that ends.
// - Whatever is gathered will be written: by `flush`, by the next turn of the event loop, or when
//   the write under way ends.
// - A connection with nothing to send holds no buffer.
import type { Duplex } from "node:stream";
import { PREFIX_BYTES } from "../frame.js";
import { Flag, Frame, FRAME_HEAD_BYTES, MAX_PAYLOAD_BYTES } from "./protocol.js";

/** Past this, bodies wait in their streams, where they are accounted for and take turns. */
const FULL_BYTES = 96 * 2 ** 10;
const BUFFER_BYTES = 128 * 2 ** 10;
const MAX_SPARE_BUFFERS = 8;
/** Sets HPACK's table to 0 bytes, after which no setting of the client's needs an answer. */
const NO_TABLE = Buffer.from([0x20]);
const NO_BYTES = Buffer.alloc(0);

const spares: Buffer[] = [];

export class FrameWriter {
  gatheredBytes: number = 0;
  /** Its owner is about to call `flush`, so none needs to be scheduled. */
  willFlush: boolean = false;
  readonly #socket: Duplex;
  readonly #onRoom: () => void;
  #buffer: Buffer = NO_BYTES;
  #lent: Buffer | undefined = undefined;
  #isScheduled = false;
  #hasSentHeaders = false;

  /** `onRoom` is called after each write has ended. */
  constructor(socket: Duplex, onRoom: () => void) {
    this.#socket = socket;
    this.#onRoom = onRoom;
  }

  /** Whether it can take a DATA frame. */
  hasRoom(): boolean {
    if (this.gatheredBytes >= FULL_BYTES) this.flush();
    return this.gatheredBytes < FULL_BYTES;
  }

  frame(type: number, flags: number, streamId: number, payload: Uint8Array = NO_BYTES): void {
    const at = this.#begin(type, flags, streamId, payload.length);
    this.#buffer.set(payload, at);
  }

  /** For the frames whose payload is one number. */
  numberFrame(type: number, streamId: number, value: number): void {
    const at = this.#begin(type, 0, streamId, 4);
    this.#buffer.writeUInt32BE(value, at);
  }

  /** A DATA frame that holds `message` behind gRPC's prefix. It must fit. */
  messageFrame(streamId: number, message: Uint8Array): void {
    const at = this.#begin(Frame.DATA, 0, streamId, PREFIX_BYTES + message.length);
    const buffer = this.#buffer;
    buffer[at] = buffer[at + 1] = buffer[at + 2] = 0;
    buffer[at + 3] = message.length >> 8;
    buffer[at + 4] = message.length;
    buffer.set(message, at + PREFIX_BYTES);
  }

  headers(streamId: number, block: Buffer, endsStream: boolean): void {
    if (!this.#hasSentHeaders) block = Buffer.concat([NO_TABLE, block]);
    this.#hasSentHeaders = true;
    let type: number = Frame.HEADERS;
    let flags = endsStream ? Flag.END_STREAM : 0;
    for (; block.length > MAX_PAYLOAD_BYTES; type = Frame.CONTINUATION, flags = 0) {
      this.frame(type, flags, streamId, block.subarray(0, MAX_PAYLOAD_BYTES));
      block = block.subarray(MAX_PAYLOAD_BYTES);
    }
    this.frame(type, flags | Flag.END_HEADERS, streamId, block);
  }

  flush(): void {
    const socket = this.#socket;
    if (this.gatheredBytes === 0 || socket.writableLength > 0) return;
    const buffer = this.#buffer;
    const bytes = this.#take();
    if (socket.writable) socket.write(bytes, this.#onWritten);
    if (socket.writableLength === 0) recycle(buffer);
    else this.#lent = buffer;
  }

  /** Sends what is gathered, and then nothing more. */
  end(): void {
    if (this.#socket.writable) this.#socket.end(this.#take());
  }

  #take(): Buffer {
    const bytes = this.#buffer.subarray(0, this.gatheredBytes);
    this.#buffer = NO_BYTES;
    this.gatheredBytes = 0;
    return bytes;
  }

  readonly #onWritten = (error?: Error | null): void => {
    if (error || this.#socket.writableLength > 0) return;
    if (this.#lent) recycle(this.#lent);
    this.#lent = undefined;
    if (!this.#isScheduled) this.flush();
    this.#onRoom();
  };

  readonly #onTurn = (): void => {
    this.#isScheduled = false;
    this.flush();
  };

  /** Writes a frame's head, and returns where its payload goes. */
  #begin(type: number, flags: number, streamId: number, payloadBytes: number): number {
    const at = this.gatheredBytes;
    const end = at + FRAME_HEAD_BYTES + payloadBytes;
    if (end > this.#buffer.length) this.#makeRoom(end);
    const buffer = this.#buffer;
    buffer[at] = 0;
    buffer[at + 1] = payloadBytes >> 8;
    buffer[at + 2] = payloadBytes;
    buffer[at + 3] = type;
    buffer[at + 4] = flags;
    buffer[at + 5] = streamId >> 24;
    buffer[at + 6] = streamId >> 16;
    buffer[at + 7] = streamId >> 8;
    buffer[at + 8] = streamId;
    this.gatheredBytes = end;
    return at + FRAME_HEAD_BYTES;
  }

  #makeRoom(neededBytes: number): void {
    if (this.gatheredBytes > 0) {
      this.#buffer = Buffer.concat([this.#buffer], 2 * neededBytes);
      return;
    }
    this.#buffer = spares.pop() ?? Buffer.allocUnsafeSlow(BUFFER_BYTES);
    if (this.willFlush || this.#isScheduled) return;
    this.#isScheduled = true;
    setImmediate(this.#onTurn);
  }
}

function recycle(buffer: Buffer): void {
  if (buffer.length === BUFFER_BYTES && spares.length < MAX_SPARE_BUFFERS) spares.push(buffer);
}
