import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { Connection } from "./connection.js";
import { Exchange, type Shape } from "./exchange.js";

export class Http1Exchange extends Exchange {
  readonly httpVersion: string;
  readonly input: IncomingMessage;
  readonly output: ServerResponse;

  constructor(connection: Connection, request: IncomingMessage, response: ServerResponse) {
    super(connection, request.method ?? "", request.url ?? "", request.headers);
    this.httpVersion = request.httpVersion;
    this.input = request;
    this.output = response;
    response.on("close", () => this.onClose());
    response.on("error", () => this.reset());
  }

  get isAborted(): boolean {
    return this.input.socket.destroyed;
  }

  end(body?: Uint8Array | string, trailers?: OutgoingHttpHeaders): void {
    if (trailers) this.output.addTrailers(trailers);
    this.output.end(body);
  }

  protected sendHead(status: number, headers: OutgoingHttpHeaders, shape: Shape): void {
    if (this.connection.isDraining) this.output.shouldKeepAlive = false;
    this.output.writeHead(status, headers);
    if (shape === "nothing") this.output.end();
  }

  protected listenToBody(): void {
    this.input.on("data", (chunk: Buffer) => this.onChunk(chunk));
    this.input.on("end", () => this.onEnd());
  }

  protected cutOff(): void {
    this.input.socket.destroy();
  }
}
