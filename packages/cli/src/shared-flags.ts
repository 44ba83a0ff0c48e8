// The parameters and flags that several commands have in common.
import type { Flag, Flags, Parameter, Parameters } from "./command.js";
import { TIME } from "./grammar/time.js";
import { DURATION_MS, KEY, NUMBER, textNamed } from "./grammar/word-types.js";

const TTL_HELP = "Seconds, a duration such as 90s, 2h or 7d, or never. Default: the server's";

export const TTL = {
  type: DURATION_MS,
  optional: true,
  help: TTL_HELP,
} as const satisfies Parameter;

export const LIFETIME_FLAGS = {
  ttl: { type: DURATION_MS, help: "The same as [ttl]" },
  expiresAt: { type: TIME, help: "An RFC 3339 deadline, in place of a TTL" },
} as const satisfies Flags;

export const ENDS = { tail: { type: KEY }, head: { type: KEY } } as const satisfies Parameters;

export const LABEL = {
  type: textNamed("label"),
  short: "l",
  help: "The edge's label. Default: none",
} as const satisfies Flag;

export const LABELS = {
  ...LABEL,
  many: true,
  help: 'Only edges with this label; "" names those without one',
} as const satisfies Flag;

export const EDGE_WRITE = {
  parameters: { ...ENDS, weight: { type: NUMBER }, ttl: TTL },
  flags: {
    label: LABEL,
    ...LIFETIME_FLAGS,
    eventTime: { type: TIME, help: "When it happened, which a half-life counts from" },
  },
} as const;
