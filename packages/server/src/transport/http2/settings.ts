import type { FrameReader } from "./frame-reader.js";
import {
  ConnectionError,
  MAX_HEADER_BYTES,
  MAX_PAYLOAD_BYTES,
  MAX_WINDOW_BYTES,
  Setting,
  STREAM_WINDOW_BYTES,
} from "./protocol.js";

const SETTING_BYTES = 6;

/** The payload of the server's SETTINGS frame. */
export function encodeSettings(maxStreams: number): Buffer {
  const settings = [
    [Setting.MAX_CONCURRENT_STREAMS, maxStreams],
    [Setting.INITIAL_WINDOW_SIZE, STREAM_WINDOW_BYTES],
    [Setting.MAX_HEADER_LIST_SIZE, MAX_HEADER_BYTES],
  ];
  const payload = Buffer.alloc(SETTING_BYTES * settings.length);
  settings.forEach(([id, value], row) => {
    payload.writeUInt32BE(value, payload.writeUInt16BE(id, SETTING_BYTES * row));
  });
  return payload;
}

/** Checks a client's settings, and gives the only one that changes what we send, if it is there. */
export function readInitialWindow(frame: FrameReader): number | undefined {
  frame.expectSize(frame.size % SETTING_BYTES === 0);
  let windowBytes: number | undefined;
  for (let at = frame.start; at < frame.end; at += SETTING_BYTES) {
    const id = frame.bytes.readUInt16BE(at);
    const value = frame.bytes.readUInt32BE(at + 2);
    const isBadFrameSize =
      id === Setting.MAX_FRAME_SIZE && (value < MAX_PAYLOAD_BYTES || value >= 2 ** 24);
    if (isBadFrameSize || (id === Setting.ENABLE_PUSH && value > 1)) {
      throw new ConnectionError("PROTOCOL_ERROR", `setting ${id} cannot be ${value}`);
    }
    if (id !== Setting.INITIAL_WINDOW_SIZE) continue;
    if (value > MAX_WINDOW_BYTES)
      throw new ConnectionError("FLOW_CONTROL_ERROR", "the initial window is too large");
    windowBytes = value;
  }
  return windowBytes;
}
