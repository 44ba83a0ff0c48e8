// A cluster beside a lone durable server. All of it shares this machine's cores: three NATS servers,
// three nodes that each apply every write, and the client.
import { connect } from "@lantern/client";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inChunks, loadEdgeList } from "../harness/edge-list.js";
import { benchOptions } from "../harness/options.js";
import { printRates } from "../harness/print-rates.js";
import { freePort, startLantern, startPeer } from "../harness/processes.js";
import { type Load, concurrently, takeTurns } from "../harness/throughput.js";

const QUERY = { step: 2, k: 10 };
const { dataset, quick } = benchOptions();
const { name, edges, seeds } = loadEdgeList(dataset);
const folder = mkdtempSync(join(tmpdir(), "lantern-bench-"));

const routes = await Promise.all([0, 1, 2].map(async () => `nats://127.0.0.1:${await freePort()}`));
const nats = await Promise.all(
  routes.map((route, index) =>
    startPeer("nats-server", (port) => [
      ...["--name", `nats-${index}`, "--addr", "127.0.0.1", "--port", `${port}`],
      ...[
        "--jetstream",
        "--store_dir",
        join(folder, `nats-${index}`),
        "--log",
        join(folder, `${index}.log`),
      ],
      ...["--cluster_name", "bench", "--cluster", route, "--routes", routes.join()],
    ]),
  ),
);
const joining = ["--nats", nats.map((server) => server.address).join()];
const nodes = await Promise.all(routes.map(() => startLantern(joining)));
const loneServer = await startLantern(["--data-dir", join(folder, "lone")]);
const [lone, node] = [loneServer, nodes[0]].map((server) => connect(server.address));
for (const chunk of inChunks(edges, 10_000))
  for (const db of [lone, node]) await db.putEdges(chunk);

const walk = (db: typeof lone, options: Parameters<typeof lone.illuminate>[1]): Load =>
  concurrently(64, (turn) => db.illuminate(seeds[turn % seeds.length], options));
const reads = await takeTurns(
  {
    "lone server": walk(lone, QUERY),
    "a node": walk(node, QUERY),
    "a node, strong": walk(node, { ...QUERY, consistency: "strong" }),
  },
  quick,
);
printRates(`Illuminate through the client, 64 in flight, on ${name}`, reads, [
  ["a node", 0.9, "lone server"],
]);

for (const inFlight of [1, 512]) {
  const add = (db: typeof lone): Load =>
    concurrently(inFlight, (turn) => {
      const { tail, head } = edges[(turn * 7919) % edges.length];
      return db.addEdge(tail, head);
    });
  const writes = await takeTurns({ "lone durable server": add(lone), cluster: add(node) }, quick);
  printRates(`addEdge through the client, ${inFlight} in flight`, writes, [
    ["cluster", 0.5, "lone durable server"],
  ]);
}

await Promise.all([lone.close(), node.close()]);
await Promise.all([loneServer, ...nodes].map((server) => server.stop()));
await Promise.all(nats.map((server) => server.stop()));
rmSync(folder, { recursive: true });
