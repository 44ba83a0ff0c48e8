// The entry for browsers, and for other platforms that have fetch but not node:http2.
import { DEFAULT_ADDRESS } from "./address.js";
import { createClient } from "./client.js";
import type * as node from "./index.js";
import { openTransport, optionsFor } from "./open-transport.js";

export * from "./common-exports.js";

export const connect: typeof node.connect = (address = DEFAULT_ADDRESS, options) => {
  const given = optionsFor(address, options);
  return createClient(openTransport(address, given), (flush) => queueMicrotask(flush), given);
};
