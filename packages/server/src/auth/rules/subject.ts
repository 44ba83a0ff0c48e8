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

/** The message's properties that were read, and their values. Absent if more than that was read. */
export type Grounds = [property: string, value: unknown][] | undefined;

let current: Case | undefined;
let grounds: Grounds;
/** What has been worked out for this case, so that a loop does not do it again. */
const made = new Map<unknown, unknown>();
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
    if (!targets.has(schema)) targets.set(schema, targetOf(schema));
    return targets.get(schema)!;
  },
};

export function examine(
  judged: Case,
  decide: (subject: object) => boolean,
): { verdict: boolean; grounds: Grounds } {
  current = judged;
  grounds = [];
  try {
    const verdict = decide(SUBJECT);
    return { verdict, grounds };
  } finally {
    current = grounds = undefined;
    if (made.size > 0) made.clear();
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
  if (grounds?.every(([property]) => property !== field.property)) {
    grounds.push([field.property, value]);
  }
  return field.read(fields);
}

function once<Value>(key: unknown, make: () => Value): Value {
  grounds = undefined;
  if (!made.has(key)) made.set(key, make());
  return made.get(key) as Value;
}

function firstValues(headers: IncomingHttpHeaders): Record<string, string | undefined> {
  const entries = Object.entries(headers);
  return Object.fromEntries(entries.map(([name, value]) => [name, [value].flat()[0]]));
}
