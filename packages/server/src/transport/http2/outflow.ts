import type { FrameWriter } from "./frame-writer.js";
import { ConnectionError, DEFAULT_WINDOW_BYTES, MAX_WINDOW_BYTES } from "./protocol.js";

/** Something with a body to send, and room in its own window to send some of it. */
export interface Sender {
  /** Sends one frame of at most `maxBytes`. Returns whether it is still such a thing. */
  sendFrame(maxBytes: number): boolean;
}

/** What a connection's streams share in sending: its window, and its writer. They take turns. */
export class Outflow {
  readonly writer: FrameWriter;
  windowBytes: number = DEFAULT_WINDOW_BYTES;
  /** What the client's settings give each new stream. */
  initialWindowBytes: number = DEFAULT_WINDOW_BYTES;
  dataFrames: number = 0;
  readonly #waiting = new Set<Sender>();
  #isPumping = false;

  constructor(writer: FrameWriter) {
    this.writer = writer;
  }

  /** Records a DATA frame that has been sent. */
  spend(sizeBytes: number): void {
    this.windowBytes -= sizeBytes;
    this.dataFrames++;
  }

  widen(addedBytes: number): void {
    this.windowBytes += addedBytes;
    if (this.windowBytes > MAX_WINDOW_BYTES) {
      throw new ConnectionError("FLOW_CONTROL_ERROR", "the connection's window is too large");
    }
    this.pump();
  }

  join(sender: Sender): void {
    this.#waiting.add(sender);
    this.pump();
  }

  leave(sender: Sender): void {
    this.#waiting.delete(sender);
  }

  /** Sends a frame for each in turn, while there is room. */
  pump(): void {
    if (this.#isPumping || this.#waiting.size === 0) return;
    this.#isPumping = true;
    for (const sender of this.#waiting) {
      if (this.windowBytes <= 0 || !this.writer.hasRoom()) break;
      this.#waiting.delete(sender);
      if (sender.sendFrame(this.windowBytes)) this.#waiting.add(sender);
    }
    this.#isPumping = false;
  }
}
