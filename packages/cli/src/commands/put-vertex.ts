import { defineCommand } from "../command.js";
import { VALUE_TYPES, readValue } from "../grammar/vertex-value.js";
import { KEY, WORD, oneOf } from "../grammar/word-types.js";
import { recordResult } from "../output/result.js";
import { LIFETIME_FLAGS, TTL } from "../shared-flags.js";

export default defineCommand({
  summary: "Set a vertex's value and lifetime",
  parameters: {
    key: { type: KEY },
    value: {
      type: WORD,
      help: "An integer, a float, true, false, an RFC 3339 time, or else a string. In Lantern's shell, quotes make it a string",
    },
    ttl: TTL,
  },
  flags: {
    type: {
      type: oneOf(VALUE_TYPES, "type"),
      help: `Read the value as ${VALUE_TYPES.join(", ")}. Bytes are base64`,
    },
    ifAbsent: { help: "Put only if there is no such vertex, and print whether it did" },
    ...LIFETIME_FLAGS,
  },
  examples: [
    'put vertex alice "Alice Liddell" 2h',
    "put vertex zip 02134 --type string",
    `put vertex bob '{"age": 30}' --type json`,
  ],
  async run(input, { db, call }) {
    const { value, type } = readValue(input.value, input.type);
    const options = { type, ttlMs: input.ttl, expiresAt: input.expiresAt, ...call };
    if (!input.ifAbsent) return db.putVertex(input.key, value, options);
    const written = await db.putVertexIfAbsent(input.key, value, options);
    return recordResult({ written }, String(written));
  },
});
