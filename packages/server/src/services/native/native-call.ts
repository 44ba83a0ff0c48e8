// The two shapes of a native call. Its RPC and its place in a batch both follow from one of these.
import type { Command, Outcome, Store } from "@lantern/core/internal/engine";
import type { GraphServiceCodecs, pb, Plain } from "@lantern/core/internal/wire";
import type { Answer } from "../../pipeline/method.js";

export interface ReadCall<Request, Response> {
  read(store: Store, request: Request): Answer<Response>;
}

export interface WriteCall<Request, Response> {
  /** Throws if the request is not valid. */
  plan(store: Store, request: Request): Command;
  respond: (outcome: Outcome) => Plain<Response>;
}

export type NativeCall<Request = object, Response = object> =
  ReadCall<Request, Response> | WriteCall<Request, Response>;

/** The cases of a batch's `Call`, which are also the names of their RPCs. */
export type CallName = NonNullable<pb.Call["request"]["case"]>;

type MessageOf<Name extends CallName, Side extends "request" | "response"> = ReturnType<
  (typeof GraphServiceCodecs)[Name][Side]["decode"]
>;

export type NativeCalls = {
  [Name in CallName]: NativeCall<MessageOf<Name, "request">, MessageOf<Name, "response">>;
};
