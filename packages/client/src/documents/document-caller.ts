import { LanternError, optionsOf } from "@lantern/core/internal/api";
import {
  decodeMessage,
  encodeMessage,
  type MethodCodecs,
  type Plain,
} from "@lantern/core/internal/wire";
import type * as wire from "@lantern/core/internal/wire-documents";
import type { Batcher } from "../batching/batcher.js";
import { type CallOptions, consistencyOf } from "../options.js";
import { malformedAnswer } from "../transport/failures.js";
import { framedTogether } from "../transport/frames.js";
import type { Transport } from "../transport/transport.js";

type Methods = typeof wire.DatabaseServiceCodecs & typeof wire.RulesServiceCodecs;
type MessagesOf<Name extends keyof Methods> =
  Methods[Name] extends MethodCodecs<infer Request, infer Response>
    ? [Name extends `seed${string}` ? Plain<Request>[] : Plain<Request>, Response]
    : never;

/** Makes a call. `toRequest` runs at once and must share nothing with the caller's arguments. */
export type Send = <Name extends keyof Methods>(
  name: Name,
  options: CallOptions | undefined,
  toRequest: () => MessagesOf<Name>[0],
) => Promise<MessagesOf<Name>[1]>;

export interface DocumentCaller {
  read: Send;
  write: Send;
}

let methods: Promise<Methods> | undefined;

/** Loaded at the first call, so that a program that only uses the graph starts no slower. */
export function loadMethods(): Promise<Methods> {
  return (methods ??= import("@lantern/core/internal/wire-documents").then(
    ({ DatabaseServiceCodecs, RulesServiceCodecs }) => ({
      ...DatabaseServiceCodecs,
      ...RulesServiceCodecs,
    }),
    (cause: unknown) => {
      // In a browser it is a download, which may work the next time.
      methods = undefined;
      throw new LanternError("UNAVAILABLE", "the code for documents cannot be loaded", { cause });
    },
  ));
}

export function documentCaller(batcher: Batcher, transport: Transport): DocumentCaller {
  const sender =
    (isWrite: boolean): Send =>
    (name, options, toRequest) =>
      batcher.inTurn(options, () => {
        const request = toRequest();
        const routing = { consistency: consistencyOf(optionsOf(options)), isRepeatable: !isWrite };
        return {
          isWrite,
          byteCount: sizeOf(request),
          async send(cancellation, onLeave) {
            const method = (await loadMethods())[name] as MethodCodecs<unknown, unknown>;
            const encode = (message: unknown): Uint8Array<ArrayBuffer> =>
              encodeMessage(method.request, message);
            const bytes = Array.isArray(request)
              ? framedTogether(request.map(encode))
              : encode(request);
            const body = (): Uint8Array<ArrayBuffer> => (onLeave(), bytes);
            const answer = await transport.unary({ method, body, cancellation, ...routing });
            try {
              return decodeMessage(method.response, answer.body, Infinity) as never;
            } catch (error) {
              throw malformedAnswer(transport.name, error);
            }
          },
        };
      });
  return { read: sender(false), write: sender(true) };
}

/** Gives `fallback` in place of the error NOT_FOUND. */
export function ifMissing<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof LanternError && error.code === "NOT_FOUND") return fallback;
    throw error;
  };
}

/** A gtype that was never written is an empty collection. An unknown index stays an error. */
export function ifUnwritten<T>(empty: T): (error: unknown) => T {
  return (error) => {
    if (!/^no \w+ (has ever had|matches) /.test((error as Error).message)) throw error;
    return ifMissing(empty)(error);
  };
}

/** Roughly what it takes on the wire. */
export function sizeOf(value: unknown): number {
  if (typeof value === "string") return value.length + 2;
  if (typeof value !== "object" || value === null) return 8;
  let total = 2;
  for (const [key, field] of Object.entries(value)) total += key.length + sizeOf(field);
  return total;
}
