// The numbers of HTTP/2 (RFC 9113), and the ones that this server chooses.

export const PREFACE: Buffer = Buffer.from("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
export const FRAME_HEAD_BYTES = 9;
/** The least that a peer must accept. We neither ask for more nor send more. */
export const MAX_PAYLOAD_BYTES = 2 ** 14;
export const DEFAULT_WINDOW_BYTES = 65_535;
export const MAX_WINDOW_BYTES = 2 ** 31 - 1;

// The default windows would make a bulk write wait for a round trip every 64 KiB.
export const STREAM_WINDOW_BYTES = 2 ** 20;
export const CONNECTION_WINDOW_BYTES = 16 * 2 ** 20;
/** Room for a REST path with two of the longest keys, percent-encoded, and a large token. */
export const MAX_HEADER_BYTES = 64 * 2 ** 10;
/** Headers up to here get a 431. Past it they are not worth decoding, and cost the connection. */
export const MAX_HEADER_BLOCK_BYTES = 2 * MAX_HEADER_BYTES;

export const Frame = {
  DATA: 0,
  HEADERS: 1,
  PRIORITY: 2,
  RST_STREAM: 3,
  SETTINGS: 4,
  PUSH_PROMISE: 5,
  PING: 6,
  GOAWAY: 7,
  WINDOW_UPDATE: 8,
  CONTINUATION: 9,
} as const;

export const Flag = { END_STREAM: 1, ACK: 1, END_HEADERS: 4, PADDED: 8, PRIORITY: 32 } as const;

export const Setting = {
  ENABLE_PUSH: 2,
  MAX_CONCURRENT_STREAMS: 3,
  INITIAL_WINDOW_SIZE: 4,
  MAX_FRAME_SIZE: 5,
  MAX_HEADER_LIST_SIZE: 6,
} as const;

export const Code = {
  NO_ERROR: 0,
  PROTOCOL_ERROR: 1,
  INTERNAL_ERROR: 2,
  FLOW_CONTROL_ERROR: 3,
  STREAM_CLOSED: 5,
  FRAME_SIZE_ERROR: 6,
  REFUSED_STREAM: 7,
  CANCEL: 8,
  COMPRESSION_ERROR: 9,
  ENHANCE_YOUR_CALM: 11,
} as const;

/** The client broke the protocol in a way that ends the connection. */
export class ConnectionError extends Error {
  readonly code: number;

  constructor(code: keyof typeof Code, message: string) {
    super(message);
    this.code = Code[code];
  }
}
