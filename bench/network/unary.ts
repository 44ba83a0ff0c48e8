// One gRPC call for each query, as a client in any language would make them.
import { GraphServiceCodecs as native, decodeMessage } from "@lantern/core/internal/wire";
import { LanternServiceCodecs as v04 } from "@lantern/core/internal/wire-v04";
import { checkAgreement } from "../harness/agreement.js";
import type { WeightedEdge } from "../harness/edge-list.js";
import { type Load, takeTurns } from "../harness/throughput.js";
import { h2load } from "./h2load.js";
import { printRates } from "../harness/print-rates.js";
import { type RawCall, rawCall, rawGrpc } from "./raw-grpc.js";
import { RecordedAnswers } from "./recorded-answers.js";
import { IN_FLIGHT, QUERY, type Setting } from "./setting.js";

const nativeWalk = (seed: string, tfidf: boolean): RawCall =>
  rawCall(native.illuminate, { seeds: [seed], ...QUERY, tfidf });
const v04Walk = (seed: string, tfidf: boolean): RawCall =>
  rawCall(v04.illuminate, { seed, ...QUERY, tfidf });
const nativeAdd = ({ tail, head }: WeightedEdge): RawCall =>
  rawCall(native.addEdge, { tail, head, weight: 0.5 });
const v04Add = ({ tail, head }: WeightedEdge): RawCall =>
  rawCall(v04.addEdge, { edges: [{ tail, head, weight: 0.5 }] });

export async function benchUnary(setting: Setting, quick: boolean): Promise<void> {
  const { server, db, twin, seeds, touched, redisWalk } = setting;
  const walks = {
    native: seeds.map((seed) => nativeWalk(seed, false)),
    v04: seeds.map((seed) => v04Walk(seed, false)),
  };
  const gets = touched.map(({ tail, head }) => rawCall(native.getEdge, { tail, head }));
  const recorded = new RecordedAnswers();
  await recorded.record(server, [...walks.native, ...walks.v04, ...gets]);
  await checkAgreement(
    "the v0.4 protocol",
    seeds,
    async (seed) => (await db.illuminate(seed, QUERY)).edges,
    (seed) =>
      decodeMessage(v04.illuminate.response, recorded.messageFor(v04Walk(seed, false))).graph!
        .edges,
  );
  const bare = await recorded.startBareServer();
  const ours = (calls: RawCall[]): Load => rawGrpc(server.port, IN_FLIGHT, calls);
  const theirs = (calls: RawCall[]): Load => rawGrpc(bare.port, IN_FLIGHT, calls);

  const lookUps = await takeTurns(
    {
      Lantern: ours(gets),
      "bare node:http2": theirs(gets),
      "bare node:http2, from h2load": h2load(bare, IN_FLIGHT, gets[0]),
    },
    quick,
  );
  printRates(`Unary GetEdge, ${IN_FLIGHT} in flight`, lookUps, [
    ["Lantern", 0.85, "bare node:http2"],
  ]);

  const mixed = (calls: RawCall[], add: (edge: WeightedEdge) => RawCall): Load => {
    const all = calls.map((read, turn) => (turn % 10 === 9 ? add(touched[turn - 1]) : read));
    return rawGrpc(twin.server.port, IN_FLIGHT, all);
  };
  const reads = await takeTurns(
    {
      native: ours(walks.native),
      "native, TF-IDF": ours(seeds.map((seed) => nativeWalk(seed, true))),
      "native, 1 in 10 a write": mixed(walks.native, nativeAdd),
      "bare node:http2, native bytes": theirs(walks.native),
      "v0.4": ours(walks.v04),
      "v0.4, TF-IDF": ours(seeds.map((seed) => v04Walk(seed, true))),
      "v0.4, 1 in 10 a write": mixed(walks.v04, v04Add),
      "bare node:http2, v0.4 bytes": theirs(walks.v04),
      "Redis + Lua": redisWalk.raw(IN_FLIGHT, seeds),
    },
    quick,
  );
  await bare.stop();
  printRates(`Unary illuminate, step 2, k 10, ${IN_FLIGHT} in flight, on ${setting.name}`, reads, [
    ["native", 1.25, "Redis + Lua"],
    ["native", 0.6, "bare node:http2, native bytes"],
    ["native, TF-IDF", 0.7, "native"],
    ["native, 1 in 10 a write", 0.7, "native"],
    ["v0.4", 1.25, "Redis + Lua"],
    ["v0.4", 0.6, "bare node:http2, v0.4 bytes"],
    ["v0.4, TF-IDF", 0.7, "v0.4"],
    ["v0.4, 1 in 10 a write", 0.7, "v0.4"],
  ]);
}
