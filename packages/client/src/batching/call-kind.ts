import {
  CallCodec,
  type Codec,
  GraphServiceCodecs,
  type pb,
  type Plain,
  ResultCodec,
} from "@lantern/core/internal/wire";

/** A method that `Batch` can carry. */
export type CallName = NonNullable<pb.Call["request"]["case"]>;
export type RequestOf<Name> = Plain<Extract<pb.Call["request"], { case: Name }>["value"]>;
export type ResponseOf<Name> = Extract<pb.Result["response"], { case: Name }>["value"];

export interface CallKind {
  request: Codec<unknown>;
  response: Codec<unknown>;
  /** The tags of the method's fields in `Call` and in `Result`. */
  callTag: number;
  resultTag: number;
}

export const CALL_KINDS = new Map(
  (Object.keys(CallCodec.tags) as CallName[]).map((name): [CallName, CallKind] => {
    const { request, response } = GraphServiceCodecs[name];
    return [
      name,
      { request, response, callTag: CallCodec.tags[name], resultTag: ResultCodec.tags[name] },
    ];
  }),
);
