// One GraphQL operation. Each of its root fields is a call of its own, and takes the same steps
// through the pipeline as that RPC does, so it has the same authorizers, limits and metrics.
import type { DescMethod } from "@bufbuild/protobuf";
import { LanternError } from "@lantern/core/internal/api";
import { decodeMessage } from "@lantern/core/internal/wire";
import { GraphQLError, type GraphQLResolveInfo } from "graphql";
import { Call } from "../pipeline/call.js";
import type { Answer, Method, UnaryMethod } from "../pipeline/method.js";
import type { ServiceContext } from "../services/service-context.js";
import { fromMessage } from "./convert.js";
import { codeName } from "./errors.js";
import { AnswerBudget } from "./limits.js";

const LEFT = new LanternError("CANCELLED", "the caller left");

export function toGraphqlError({ code, message }: LanternError): GraphQLError {
  return new GraphQLError(message, { extensions: { code: codeName(code) } });
}

/** The request or the socket that operations come by. Interrupting its call interrupts theirs. */
export class Carrier {
  readonly call: Call;
  readonly children = new Set<Call>();

  constructor(call: Call) {
    this.call = call;
    call.signal.addEventListener("abort", () =>
      this.children.forEach((child) => child.interrupt(call.interruption!)),
    );
  }
}

export class Operation {
  readonly #context: ServiceContext;
  readonly #methods: ReadonlyMap<string, Method>;
  readonly #carrier: Carrier;
  readonly #budget: AnswerBudget;

  constructor(context: ServiceContext, methods: ReadonlyMap<string, Method>, carrier: Carrier) {
    this.#context = context;
    this.#methods = methods;
    this.#carrier = carrier;
    this.#budget = new AnswerBudget(context.settings.maxAnswerBytes);
  }

  async call(
    desc: DescMethod,
    requestOf: () => object,
    info: GraphQLResolveInfo,
  ): Promise<unknown> {
    const { pipeline } = this.#context;
    const call = this.#begin(desc);
    const method = call.endpoint as UnaryMethod;
    try {
      await this.#admit(call);
      const answer = pipeline.run(method, requestOf(), call);
      // Not awaited unless it has to be: scratch bytes do not last until the next tick.
      const value = valueOf(desc, method, answer instanceof Promise ? await answer : answer);
      this.#spend(this.#budget, value, info, call);
      pipeline.succeed(call);
      return value;
    } catch (error) {
      throw this.#failure(call, error);
    } finally {
      this.#end(call);
    }
  }

  /** Not a generator, which could not be left while it waits for a message. */
  async stream(
    desc: DescMethod,
    requestOf: () => object,
    info: GraphQLResolveInfo,
  ): Promise<AsyncIterableIterator<unknown>> {
    const { pipeline, settings } = this.#context;
    const call = this.#begin(desc);
    const method = call.endpoint as Extract<Method, { kind: "server_streaming" }>;
    const fail = (error: unknown): never => {
      const failure = this.#failure(call, error);
      this.#end(call);
      throw failure;
    };
    const finish = (): Promise<IteratorResult<unknown>> => {
      pipeline.succeed(call);
      this.#end(call);
      return Promise.resolve({ done: true, value: undefined });
    };
    const open = async (): Promise<AsyncIterator<Answer<object>>> => {
      await this.#admit(call);
      const request = requestOf();
      pipeline.checkRequest(method, request, call);
      return method.handle(request, call)[Symbol.asyncIterator]();
    };
    const answers = await open().catch(fail);
    const next = async (): Promise<IteratorResult<unknown>> => {
      const answer = await answers.next();
      if (call.interruption === LEFT) return finish();
      call.throwIfInterrupted();
      if (answer.done) return finish();
      const value = valueOf(desc, method, pipeline.checkAnswer(method, answer.value, call));
      this.#spend(new AnswerBudget(settings.maxAnswerBytes), value, info, call);
      return { done: false, value };
    };
    const iterator = {
      next: () => next().catch(fail),
      return: finish,
      [Symbol.asyncIterator]: () => iterator,
    };
    return iterator;
  }

  #begin({ parent, name }: DescMethod): Call {
    const { call: outer, children } = this.#carrier;
    const call = new Call(
      this.#methods.get(`/${parent.typeName}/${name}`)!,
      outer.headers,
      outer.peer,
    );
    call.deadlineMs = outer.deadlineMs;
    if (outer.interruption) call.interrupt(outer.interruption);
    children.add(call);
    this.#context.load.calls++;
    return call;
  }

  async #admit(call: Call): Promise<void> {
    this.#context.load.checkCalls();
    await this.#context.pipeline.admit(call);
    call.throwIfInterrupted();
  }

  #end(call: Call): void {
    if (!this.#carrier.children.delete(call)) return;
    this.#carrier.call.wrote ||= call.wrote;
    this.#context.load.calls--;
    call.interrupt(LEFT);
  }

  #spend(budget: AnswerBudget, value: unknown, info: GraphQLResolveInfo, call: Call): void {
    try {
      for (const { selectionSet } of info.fieldNodes)
        budget.spend(value, selectionSet, info.fragments);
    } catch (error) {
      if (!call.wrote || !(error instanceof LanternError)) throw error;
      throw new LanternError(error.code, `the write was made, but ${error.message}`);
    }
  }

  #failure(call: Call, error: unknown): GraphQLError {
    const cause = error instanceof LanternError ? error : (call.interruption ?? error);
    return toGraphqlError(this.#context.pipeline.fail(call, cause));
  }
}

function valueOf({ output }: DescMethod, { codecs }: Method, answer: Answer<object>): unknown {
  return fromMessage(
    output,
    answer instanceof Uint8Array ? decodeMessage(codecs!.response, answer) : answer,
  );
}
