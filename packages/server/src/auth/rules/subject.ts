// An authorizer's `this`. It is made of getters, so that only what an expression reads is worked
// out, and so that we learn what its verdict rests on. Judging never waits, so there is one case at
// a time, and the getters are made only once.
import { type DescMessage, fromBinary } from "@bufbuild/protobuf";
import type { Attributes, Doc } from "@lantern/core/internal/documents";
import type { IncomingHttpHeaders } from "node:http2";
import { type FieldReader, type Fields, fieldReadersOf } from "./message-view.js";

export interface Case {
  readonly user: Doc;
  readonly claims: Attributes;
  readonly headers: IncomingHttpHeaders;
  /** Absent for a message that cannot be seen. */
  readonly schema: DescMessage | undefined;
  readonly message: object;
}

/** A property of the message that was read. */
export interface Ground {
  property: string;
  value: unknown;
}

let current: Case | undefined;
/** Absent once more than such properties has been read. */
let grounds: Ground[] | undefined;
/** What has been worked out for this case, so that a loop does not do it again. */
let made: { key: unknown; value: unknown }[] = [];
const targets = new Map<DescMessage | undefined, object>();

const SUBJECT = {
  get user(): Doc {
    return current!.user;
  },
  get claims(): Attributes {
    return current!.claims;
  },
  get headers(): object {
    return once("headers", () => firstValues(current!.headers));
  },
  get target(): object {
    const { schema } = current!;
    let target = targets.get(schema);
    if (target === undefined) targets.set(schema, (target = targetOf(schema)));
    return target;
  },
};

export function examine(
  judged: Case,
  decide: (subject: object) => boolean,
): { verdict: boolean; grounds: Ground[] | undefined } {
  current = judged;
  grounds = [];
  try {
    const verdict = decide(SUBJECT);
    return { verdict, grounds };
  } finally {
    current = grounds = undefined;
    if (made.length > 0) made = [];
  }
}

function targetOf(schema: DescMessage | undefined): object {
  const target = {};
  for (const field of schema ? fieldReadersOf(schema) : []) {
    Object.defineProperty(target, field.name, { enumerable: true, get: () => readField(field) });
  }
  return target;
}

function readField(field: FieldReader): unknown {
  const { schema, message } = current!;
  const fields = (
    message instanceof Uint8Array ? once("message", () => fromBinary(schema!, message)) : message
  ) as Fields;
  const value = fields[field.property];
  if (typeof value === "object") return once(field, () => field.read(fields));
  if (grounds?.every(({ property }) => property !== field.property)) {
    grounds.push({ property: field.property, value });
  }
  return field.read(fields);
}

function once<Value>(key: unknown, make: () => Value): Value {
  grounds = undefined;
  for (const known of made) if (known.key === key) return known.value as Value;
  const value = make();
  made.push({ key, value });
  return value;
}

function firstValues(headers: IncomingHttpHeaders): Record<string, string | undefined> {
  const entries = Object.entries(headers);
  return Object.fromEntries(entries.map(([name, value]) => [name, [value].flat()[0]]));
}
