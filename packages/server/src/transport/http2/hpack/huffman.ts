// Decodes HPACK's Huffman code (RFC 7541, appendix B), four bits at a time.
//
// The code is canonical, so the length of each symbol's code defines it. A state is an inner node
// of its tree, 0 being the root. No code is under five bits, so a step yields at most one symbol.
import { ConnectionError, MAX_HEADER_BLOCK_BYTES } from "../protocol.js";

const END_OF_STRING = 256;
// prettier-ignore
const CODE_LENGTHS = [
  13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28,
  28, 28, 28, 28, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 28,
   6, 10, 10, 12, 13,  6,  8, 11, 10, 10,  8, 11,  8,  6,  6,  6,
   5,  5,  5,  6,  6,  6,  6,  6,  6,  6,  7,  8, 15,  6, 12, 10,
  13,  6,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,
   7,  7,  7,  7,  7,  7,  7,  7,  8,  7,  8, 13, 19, 13, 14,  6,
  15,  5,  6,  5,  6,  5,  6,  6,  6,  5,  7,  7,  6,  6,  6,  5,
   6,  7,  6,  5,  5,  6,  7,  7,  7,  7,  7, 15, 11, 14, 13, 28,
  20, 22, 20, 20, 22, 22, 22, 23, 22, 23, 23, 23, 23, 23, 24, 23,
  24, 24, 22, 23, 24, 23, 23, 23, 23, 21, 22, 23, 22, 23, 23, 24,
  22, 21, 20, 22, 22, 23, 23, 21, 23, 22, 22, 24, 21, 22, 23, 23,
  21, 21, 22, 21, 23, 22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23,
  26, 26, 20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25,
  19, 21, 26, 27, 27, 26, 27, 24, 21, 21, 26, 26, 28, 27, 27, 27,
  20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25, 25, 24, 24, 26, 23,
  26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27, 27, 27, 27, 26,
  30,
];

// A step holds its next state in bits 0 to 7, and any symbol in bits 8 to 16.
const YIELDS = 1 << 17;
const IS_END_OF_STRING = END_OF_STRING << 8;

const children = buildTree();
const STEPS = Int32Array.from({ length: 16 * 256 }, (_, index) => step(index >> 4, index & 15));
/** A string ends on a byte, padded with at most seven 1 bits. */
const FINAL_STATES = [0];
while (FINAL_STATES.length < 8) FINAL_STATES.push(children[2 * FINAL_STATES.at(-1)! + 1]);

const decoded = Buffer.allocUnsafeSlow(Math.ceil((8 / 5) * MAX_HEADER_BLOCK_BYTES));

/** Gives a character for each byte, as Node does for headers. */
export function decodeHuffman(bytes: Uint8Array, start: number, end: number): string {
  let state = 0;
  let size = 0;
  let seen = 0;
  for (let nibble = 2 * start; nibble < 2 * end; nibble++) {
    const byte = bytes[nibble >> 1];
    const next = STEPS[(state << 4) | (nibble & 1 ? byte & 15 : byte >> 4)];
    if (next & YIELDS) decoded[size++] = next >> 8;
    state = next & 255;
    seen |= next;
  }
  if (seen & IS_END_OF_STRING || !FINAL_STATES.includes(state)) {
    throw new ConnectionError("COMPRESSION_ERROR", "a header's Huffman code is not valid");
  }
  return decoded.toString("latin1", 0, size);
}

/** Each node has two children in turn: a node's number, or `~symbol` for a leaf. */
function buildTree(): Int16Array {
  const tree = new Int16Array(2 * 256);
  const symbols = [...CODE_LENGTHS.keys()].sort((a, b) => CODE_LENGTHS[a] - CODE_LENGTHS[b]);
  let nodeCount = 1;
  let code = 0;
  let length = 0;
  for (const symbol of symbols) {
    code <<= CODE_LENGTHS[symbol] - length;
    length = CODE_LENGTHS[symbol];
    let node = 0;
    for (let bit = length - 1; bit > 0; bit--)
      node = tree[2 * node + ((code >> bit) & 1)] ||= nodeCount++;
    tree[2 * node + (code++ & 1)] = ~symbol;
  }
  return tree;
}

function step(state: number, nibble: number): number {
  let yielded = 0;
  for (let bit = 3; bit >= 0; bit--) {
    const child = children[2 * state + ((nibble >> bit) & 1)];
    if (child < 0) yielded = YIELDS | (~child << 8);
    state = Math.max(child, 0);
  }
  return yielded | state;
}
