// Turns a row of the table into what Connect's router calls.
import { type DescMessage, type DescMethod, fromBinary } from "@bufbuild/protobuf";
import {
  Code,
  ConnectError,
  createContextKey,
  type HandlerContext,
  type MethodImpl,
} from "@connectrpc/connect";
import { invalid, LanternError } from "@lantern/core/internal/api";
import { fromGrpcStatus, toGrpcStatus } from "@lantern/core/internal/wire";
import { type Answer, type Method, takesStream } from "../../pipeline/method.js";
import type { Exchange } from "../exchange.js";

export const EXCHANGE = createContextKey<Exchange>(undefined as never);

type Input = object & AsyncIterable<object>;

export function implementationOf(method: Method, { output }: DescMethod): MethodImpl<DescMethod> {
  async function answerOnce(input: Input, { values }: HandlerContext): Promise<object> {
    const exchange = values.get(EXCHANGE);
    const { call, context } = exchange;
    try {
      const answer =
        method.kind === "unary"
          ? context.pipeline.run(method, input, call)
          : context.pipeline.checkAnswer(method, await start(method, input, exchange), call);
      // Not awaited unless it has to be: scratch bytes do not last until the next tick.
      const settled = answer instanceof Promise ? ((await answer) as Answer<object>) : answer;
      const message = messageOf(output, settled);
      call.isHandled = true;
      return message;
    } catch (error) {
      throw failed(exchange, error);
    }
  }

  async function* answerMany(input: Input, { values }: HandlerContext): AsyncIterable<object> {
    const exchange = values.get(EXCHANGE);
    const { call, context } = exchange;
    try {
      call.isHandled = true;
      call.throwIfInterrupted();
      const answers = start(method, input, exchange);
      for await (const answer of answers as AsyncIterable<Answer<object>>) {
        yield messageOf(output, context.pipeline.checkAnswer(method, answer, call));
        call.throwIfInterrupted();
      }
      // A handler may answer an interruption by returning, which must not look like a full answer.
      if (call.interruption) throw call.interruption;
    } catch (error) {
      throw failed(exchange, error);
    }
  }

  const answersOnce = method.kind === "unary" || method.kind === "client_streaming";
  return (answersOnce ? answerOnce : answerMany) as MethodImpl<DescMethod>;
}

/** Hands a streaming method its request, or its requests. */
function start(method: Method, input: Input, exchange: Exchange): ReturnType<Method["handle"]> {
  const { call, context } = exchange;
  if (takesStream(method)) return method.handle(requestsOf(method, input, exchange), call);
  context.pipeline.checkRequest(method, input, call);
  return method.handle(input, call);
}

export function messageOf(schema: DescMessage, answer: Answer<object>): object {
  // The copy is because a decoded message's bytes fields are views of its input.
  return answer instanceof Uint8Array ? fromBinary(schema, new Uint8Array(answer)) : answer;
}

/** Handlers see only our errors. What the router calls INTERNAL here is a client's bad bytes. */
async function* requestsOf(
  method: Method,
  requests: AsyncIterable<object>,
  { call, context }: Exchange,
): AsyncIterable<object> {
  try {
    for await (const request of requests) {
      context.pipeline.checkRequest(method, request, call);
      yield request;
    }
  } catch (error) {
    if (!(error instanceof ConnectError)) throw error;
    if (error.code === Code.Internal) throw invalid(error.rawMessage);
    throw new LanternError(fromGrpcStatus(error.code), error.rawMessage);
  }
}

function failed({ call, context }: Exchange, error: unknown): ConnectError {
  // What an aborted wait throws is of no interest beside the reason for it.
  const cause = error instanceof LanternError ? error : (call.interruption ?? error);
  const { code, message } = context.pipeline.fail(call, cause);
  return new ConnectError(message.toWellFormed(), toGrpcStatus(code));
}
