import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type ClientHttp2Session, connect } from "node:http2";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { serialize } from "node:v8";
import { inChunks } from "../harness/edge-list.js";
import { type Peer, startPeer } from "../harness/processes.js";
import { type RawCall, grpcBody } from "./raw-grpc.js";

const GRPC_PREFIX_BYTES = 5;

/** Our server's answers, byte for byte, for the bare server to hand back. */
export class RecordedAnswers {
  readonly #byPath = new Map<string, Map<string, Buffer>>();

  async record(server: Peer, calls: RawCall[]): Promise<void> {
    const session = connect(`http://${server.address}`);
    for (const chunk of inChunks(calls, 64))
      await Promise.all(chunk.map((call) => this.#ask(session, call)));
    session.close();
    await once(session, "close");
  }

  messageFor({ path, message }: RawCall): Uint8Array {
    return this.#byPath
      .get(path)!
      .get(grpcBody(message).toString("latin1"))!
      .subarray(GRPC_PREFIX_BYTES);
  }

  async startBareServer(): Promise<Peer> {
    const folder = mkdtempSync(join(tmpdir(), "lantern-bench-"));
    const file = join(folder, "answers");
    writeFileSync(file, serialize(this.#byPath));
    const script = join(import.meta.dirname, "bare-server.js");
    return startPeer(process.execPath, (port) => [script, `${port}`, file]).finally(() =>
      rmSync(folder, { recursive: true }),
    );
  }

  async #ask(session: ClientHttp2Session, { path, message }: RawCall): Promise<void> {
    const body = grpcBody(message);
    const stream = session.request({
      ":method": "POST",
      ":path": path,
      "content-type": "application/grpc",
    });
    const answer = await buffer(stream.end(body));
    if (answer.length === 0) throw new Error(`${path} failed`);
    const answers = this.#byPath.get(path) ?? new Map<string, Buffer>();
    this.#byPath.set(path, answers.set(body.toString("latin1"), answer));
  }
}
