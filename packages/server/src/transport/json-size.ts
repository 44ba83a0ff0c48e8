import { invalid } from "@lantern/core/internal/api";

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;

// An item has at most four objects (a call, its request, an item and a value), or nine columns.
const CONTAINERS_PER_ITEM = 4;
const COMMAS_PER_ITEM = 16;
const SLACK = 1000;

/** Three bytes of JSON can ask for a whole message, so they are counted before any is made. */
export function checkJsonSize(json: Uint8Array, maxBatchItems: number): void {
  let containersLeft = CONTAINERS_PER_ITEM * maxBatchItems + SLACK;
  let commasLeft = COMMAS_PER_ITEM * maxBatchItems + SLACK;
  if (json.length <= containersLeft) return;
  for (let i = 0, inString = false; i < json.length; i++) {
    const byte = json[i];
    if (byte === QUOTE) inString = !inString;
    else if (inString) i += byte === BACKSLASH ? 1 : 0;
    else if (byte === COMMA) commasLeft--;
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) containersLeft--;
  }
  if (containersLeft < 0 || commasLeft < 0) {
    throw invalid(`the request has too many items (maxBatchItems is ${maxBatchItems})`);
  }
}
