import type { Change, Documents, User, WriteOptions } from "@lantern/core/internal/documents";
import type { MethodCodecs, Plain } from "@lantern/core/internal/wire";
import type { Call } from "../../pipeline/call.js";
import type { Access } from "../../pipeline/endpoint.js";
import { type Method, method } from "../../pipeline/method.js";
import type { ServiceContext } from "../service-context.js";

/** One call to the document layer. It is also that layer's options, so it says who is calling. */
export class DocumentCall {
  readonly db: Documents;
  readonly user: User | undefined;
  readonly method: string;
  readonly #context: ServiceContext;
  readonly #call: Call;

  constructor(context: ServiceContext, db: Documents, call: Call) {
    this.db = db;
    this.user = call.identity.user;
    this.method = (call.endpoint as Method).path;
    this.#context = context;
    this.#call = call;
  }

  get signal(): AbortSignal {
    return this.#call.signal;
  }

  /** Runs a write. The guards see each change, and then the answer, before anything is written. */
  async write<Result, Response extends object>(
    run: (options: WriteOptions<Result>) => Promise<Result>,
    respond: (result: Result) => Response,
    identityConnections: boolean = true,
  ): Promise<Response> {
    const [{ pipeline }, call] = [this.#context, this.#call];
    const row = call.endpoint as Method;
    let answer: Response | undefined;
    await run({
      user: this.user,
      method: this.method,
      identityConnections,
      get signal() {
        return call.signal;
      },
      checkChange: (change: Change) => pipeline.checkChange(row, change, call),
      checkResult(result) {
        call.throwIfInterrupted();
        pipeline.checkPlannedAnswer(row, (answer = respond(result)), call);
      },
    });
    call.wrote = true;
    return answer!;
  }
}

export async function openCall(context: ServiceContext, call: Call): Promise<DocumentCall> {
  const { documents } = context;
  return new DocumentCall(context, documents.opened ?? (await documents.open()), call);
}

export type Unary = <Request, Response>(
  rpc: MethodCodecs<Request, Response>,
  access: Access,
  handle: NoInfer<
    (request: Request, call: DocumentCall) => Plain<Response> | Promise<Plain<Response>>
  >,
) => Method;

export function unaryIn(context: ServiceContext): Unary {
  return (rpc, access, handle) =>
    method("unary", rpc, access, async (request, call) =>
      handle(request, await openCall(context, call)),
    );
}

export const nothing = (): Record<string, never> => ({});
