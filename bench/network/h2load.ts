import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Peer } from "../harness/processes.js";
import type { Load } from "../harness/throughput.js";
import { type RawCall, grpcBody } from "./raw-grpc.js";

/** About what a Node server answers in a millisecond, to size a round. */
const CALLS_PER_MS = 30;

/** Repeats one call, and reports only its rate. It shows whether `rawGrpc` is as light. */
export function h2load(server: Peer, inFlight: number, { path, message }: RawCall): Load {
  return (durationMs) => {
    const folder = mkdtempSync(join(tmpdir(), "lantern-bench-"));
    const body = join(folder, "body");
    writeFileSync(body, grpcBody(message));
    const size = ["-n", `${CALLS_PER_MS * durationMs}`, "-m", `${inFlight}`];
    const headers = ["-H", "content-type: application/grpc", "-H", "te: trailers"];
    try {
      const output = execFileSync("h2load", [
        ...size,
        ...headers,
        "-d",
        body,
        `http://${server.address}${path}`,
      ]);
      return {
        perSecond: Number(/([\d.]+) req\/s/.exec(output.toString())![1]),
        medianMs: NaN,
        p99Ms: NaN,
      };
    } catch (cause) {
      throw new Error("h2load failed. On Debian: apt-get install nghttp2-client", { cause });
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
}
