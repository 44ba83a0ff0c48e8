export {
  ChunkDecoder,
  decodeChunks,
  decodeText,
  type DecodedText,
  type DecodeOptions,
} from "./decode-text.js";
