import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { Connection } from "./connection.js";
import { Exchange, type Shape } from "./exchange.js";
import { firstEvent } from "./first-event.js";
import type { Http1Request } from "./upgrade.js";

export class Http1Exchange extends Exchange {
  readonly #request: IncomingMessage;
  readonly #response: ServerResponse;

  constructor(connection: Connection, request: IncomingMessage, response: ServerResponse) {
    const { method = "", url = "", headers } = request;
    super(connection, connection.context.routes.find(method, url, headers), method, url, headers);
    this.#request = request;
    this.#response = response;
    response.on("close", () => this.onClose());
    response.on("error", () => this.reset());
  }

  get httpVersion(): string {
    return this.#request.httpVersion;
  }

  get isAborted(): boolean {
    return this.#request.socket.destroyed;
  }

  get hasRequestEnded(): boolean {
    return this.#request.readableEnded;
  }

  get needsDrain(): boolean {
    return this.#response.writableNeedDrain;
  }

  /** If it is a WebSocket's handshake, gives the request, whose socket is then the caller's to answer on. */
  takeUpgrade(): IncomingMessage | undefined {
    if (this.responded || !(this.#request as Http1Request).upgrade) return undefined;
    this.responded = true;
    return this.#request;
  }

  read(): Buffer | undefined {
    return (this.#request.read() as Buffer | null) ?? undefined;
  }

  whenReadable(): Promise<void> {
    return firstEvent(this.#request, ["readable", "end"], this.call.signal);
  }

  discardBody(): void {
    this.#request.resume();
  }

  write(chunk: Uint8Array): boolean {
    return this.#response.write(chunk);
  }

  whenDrained(): Promise<void> {
    return firstEvent(this.#response, ["drain"], this.call.signal);
  }

  end(body?: Uint8Array | string, trailers?: OutgoingHttpHeaders): void {
    if (trailers) this.#response.addTrailers(trailers);
    this.#response.end(body);
  }

  protected sendHead(status: number, headers: OutgoingHttpHeaders, shape: Shape): void {
    if (this.connection.isDraining) this.#response.shouldKeepAlive = false;
    this.#response.writeHead(status, headers);
    if (shape === "nothing") this.#response.end();
  }

  protected listenToBody(): void {
    // An empty body ends unheard while the caller is being identified.
    if (this.#request.readableEnded) return this.onEnd();
    this.#request.on("data", (chunk: Buffer) => this.onChunk(chunk, false));
    this.#request.on("end", () => this.onEnd());
  }

  protected cutOff(): void {
    this.#request.socket.destroy();
  }
}
