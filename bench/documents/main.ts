// Documents in a server process, over gRPC: what a page costs as the store grows, and how long other
// calls wait during a scan or an index build. Each document has its two identity connections.
import {
  decodeMessage,
  encodeMessage,
  type MethodCodecs,
  type Plain,
} from "@lantern/core/internal/wire";
import { DatabaseServiceCodecs as rpc, type pb } from "@lantern/core/internal/wire-documents";
import { connect } from "node:http2";
import { benchOptions } from "../harness/options.js";
import { startLantern } from "../harness/processes.js";
import { against, printTable } from "../harness/report.js";
import { percentile } from "../harness/statistics.js";
import { concurrently } from "../harness/throughput.js";

const { quick } = benchOptions();
const SIZES = quick ? [10_000, 50_000] : [10_000, 100_000, 1_000_000];
const ROUND_MS = quick ? 300 : 1500;
const BATCH = 1000;
const PAGE = 100;
const FRAME_HEADER_BYTES = 5;

const server = await startLantern();
const session = connect(`http://${server.address}`);

function call<Request, Response>(
  method: MethodCodecs<Request, Response>,
  request: Plain<Request>,
): Promise<Response> {
  const message = encodeMessage(method.request, request);
  const header = Buffer.alloc(FRAME_HEADER_BYTES);
  header.writeUInt32BE(message.length, 1);
  const stream = session.request({
    ":method": "POST",
    ":path": method.path,
    "content-type": "application/grpc",
  });
  stream.end(Buffer.concat([header, message]));
  const chunks: Buffer[] = [];
  let problem: unknown = "no answer";
  const noteProblem = (fields: Record<string, unknown>): unknown =>
    (problem = fields["grpc-message"] ?? problem);
  return new Promise((resolve, reject) => {
    stream.on("response", noteProblem).on("trailers", noteProblem).on("error", reject);
    stream.on("data", (chunk: Buffer) => chunks.push(chunk));
    stream.on("end", () => {
      if (chunks.length === 0) return reject(new Error(`${method.name}: ${String(problem)}`));
      resolve(decodeMessage(method.response, Buffer.concat(chunks).subarray(FRAME_HEADER_BYTES)));
    });
  });
}

/** Scattered, so that neither writes nor seeks come in order. */
const gidOf = (n: number): string => (Math.imul(n, 0x9e3779b1) >>> 0).toString(16).padStart(8, "0");
const refOf = (n: number): Plain<pb.Ref> => ({ gtype: "product", gid: gidOf(n) });

function filter(fields: Partial<Plain<pb.Filter>>): Plain<pb.Filter> {
  const defaults = { expression: "", sort: "", seek: "", reverse: false, index: "" };
  return { gtype: "product", limit: BigInt(PAGE), ...defaults, ...fields };
}

function setIndexes(expressions: Record<string, string>): Promise<unknown> {
  const target = { gtype: "product", targetDocs: true, targetConnections: false };
  const indexes = Object.entries(expressions).map(([name, expression]) => ({
    name,
    expression,
    ...target,
  }));
  return call(rpc.setIndexes, { indexes });
}

async function load(start: number, end: number): Promise<void> {
  for (let first = start; first < end; first += BATCH) {
    const docs = Array.from({ length: BATCH }, (_, offset) => {
      const n = first + offset;
      return {
        ref: refOf(n),
        attributes: { title: `product ${n}`, price: n % 1000, stock: n % 7 },
      };
    });
    await call(rpc.createDocs, { docs });
  }
}

async function readPage(turn: number): Promise<void> {
  // From the first half of the index, so that every page is full.
  const seek = (turn % 8).toString() + gidOf(turn).slice(1);
  const { docs } = await call(rpc.searchDocs, filter({ index: "dear", seek }));
  if (docs.length !== PAGE) throw new Error(`a page had ${docs.length} documents`);
}

/** Makes one small call after another until the work is done. The slowest bounds any pause. */
async function alongside(name: string, work: () => Promise<unknown>): Promise<(string | number)[]> {
  const startMs = performance.now();
  let isDone = false;
  const working = work().finally(() => (isDone = true));
  const waitsMs: number[] = [];
  while (!isDone) {
    const sentMs = performance.now();
    await call(rpc.hasDoc, refOf(0));
    waitsMs.push(performance.now() - sentMs);
  }
  await working;
  const longest = against(percentile(waitsMs, 1), { atMost: 50 }, " ms");
  return [name, (performance.now() - startMs) / 1000, percentile(waitsMs, 0.5), longest];
}

try {
  const DEAR = { dear: "this.attributes.price >= 900" };
  await setIndexes(DEAR);
  const rows = [];
  let count = 0;
  for (const size of SIZES) {
    const startMs = performance.now();
    await load(count, size);
    const createdPerSecond = (1000 * (size - count)) / (performance.now() - startMs);
    count = size;
    const pages = concurrently(1, readPage);
    await pages(ROUND_MS);
    const { medianMs, p99Ms } = await pages(ROUND_MS);
    rows.push([
      size,
      createdPerSecond,
      server.residentBytes() / 2 ** 20,
      against(medianMs, { atMost: 2 }, " ms"),
      p99Ms,
    ]);
  }
  printTable(
    `An indexed page of ${PAGE}, from sending the request to having decoded the answer`,
    ["Documents", "Created/s", "Server MiB", "Median", "99th percentile, ms"],
    rows,
  );

  printTable(
    `Long work on ${count.toLocaleString("en-US")} documents, and a small call's wait meanwhile`,
    ["Work", "Seconds", "Median wait, ms", "Longest wait"],
    [
      await alongside("Unindexed scan", () =>
        call(rpc.searchDocs, filter({ expression: "this.attributes.price < 0" })),
      ),
      await alongside("Sorted page", () =>
        call(rpc.searchDocs, filter({ sort: "attributes.price" })),
      ),
      await alongside("Index build", async () => {
        await setIndexes({ ...DEAR, inStock: "this.attributes.stock > 0" });
        await call(rpc.searchDocs, filter({ index: "inStock" }));
      }),
    ],
  );

  const single = {
    GetDoc: (turn: number) => call(rpc.getDoc, refOf(turn % count)),
    EditDoc: (turn: number) =>
      call(rpc.editDoc, { ref: refOf(turn % count), attributes: { stock: turn % 5 } }),
  };
  const rates = [];
  for (const [name, run] of Object.entries(single)) {
    const { perSecond, p99Ms } = await concurrently(64, run)(2 * ROUND_MS);
    rates.push([name, perSecond, p99Ms]);
  }
  printTable("Single calls, 64 in flight", ["Call", "Calls/s", "99th percentile, ms"], rates);
} finally {
  session.destroy();
  await server.stop();
}
