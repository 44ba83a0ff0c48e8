// What authentication costs the graph's calls. One server is open, and one has an identity provider.
import { type LanternClient, connect } from "@lantern/client";
import { GraphServiceCodecs as graph } from "@lantern/core/internal/wire";
import { inChunks, loadEdgeList } from "../harness/edge-list.js";
import { benchOptions } from "../harness/options.js";
import { type Peer, startLantern } from "../harness/processes.js";
import { concurrently, type Load, takeTurns } from "../harness/throughput.js";
import { type Goal, printRates } from "../harness/print-rates.js";
import { rawCall, rawGrpc } from "../network/raw-grpc.js";
import { IN_FLIGHT, QUERY } from "../network/setting.js";

const WRITES_IN_FLIGHT = 512;
const HALF = { weight: 0.5 };

const { dataset, quick } = benchOptions();
const { name, edges, seeds } = loadEdgeList(dataset);

interface ProviderFixture {
  ROOT_EMAIL: string;
  startProvider: () => Promise<{
    serverFlags: string[];
    tokenOf(email: string): Promise<string>;
    close(): Promise<void>;
  }>;
}

// The tests' provider. It has no types, so it is named in a way that the checker does not follow.
const fixture = new URL("../../e2e/support/openid-provider.ts", import.meta.url);
const { ROOT_EMAIL, startProvider } = (await import(fixture.href)) as ProviderFixture;
const provider = await startProvider();
const [open, guarded] = await Promise.all([startLantern(), startLantern(provider.serverFlags)]);
const root = await provider.tokenOf(ROOT_EMAIL);

const CALLERS: Record<string, [server: Peer, token?: string]> = {
  open: [open],
  "open, sent a token": [open, root],
  root: [guarded, root],
  "user, rule on who": [guarded, await provider.tokenOf("ada@staff.example.com")],
  "user, rule on a steady field": [guarded, await provider.tokenOf("bob@guest.example.com")],
  "user, rule on a varying field": [guarded, await provider.tokenOf("cy@example.com")],
};
const GOALS = Object.keys(CALLERS)
  .slice(2)
  .map((caller): Goal<string> => [caller, 0.85, "open"]);

const clients: LanternClient[] = [];
function clientOf({ address }: Peer, token?: string): LanternClient {
  clients.push(connect(address, { token }));
  return clients.at(-1)!;
}

/** The server reuses a verdict until a field that it rests on changes, as a key does each call. */
async function setAuthorizers(): Promise<void> {
  const isStaff = "this.user.attributes.email.endsWith('@staff.example.com')";
  const isGuest = "this.user.attributes.email.endsWith('@guest.example.com')";
  const authorizers = [
    [graph.illuminate.path, "this.target.k <= 100", "this.target.seeds[0] != 'hidden'"],
    [graph.addEdge.path, "this.target.weight <= 1.0", "this.target.head != 'hidden'"],
  ].map(([method, steady, varying]) => {
    const expression = `${isStaff} || (${isGuest} ? ${steady} : ${varying})`;
    return { name: method, method, expression, targetRequests: true };
  });
  const response = await fetch(`http://${guarded.address}/api.DatabaseService/SetAuthorizers`, {
    method: "POST",
    headers: { authorization: `Bearer ${root}`, "content-type": "application/json" },
    body: JSON.stringify({ authorizers }),
  });
  if (!response.ok) throw new Error(await response.text());
}

async function compare(
  title: string,
  loadOf: (server: Peer, token?: string) => Load,
): Promise<void> {
  const loads = Object.entries(CALLERS).map(([caller, way]) => [caller, loadOf(...way)] as const);
  printRates(`${title}, on ${name}`, await takeTurns(Object.fromEntries(loads), quick), GOALS);
}

for (const server of [open, guarded]) {
  const db = clientOf(server, root);
  for (const chunk of inChunks(edges, 100_000)) await db.putEdges(chunk);
}
await setAuthorizers();

const walks = seeds.map((seed) => rawCall(graph.illuminate, { seeds: [seed], ...QUERY }));
await compare(`Unary illuminate, step 2, k 10, ${IN_FLIGHT} in flight`, ({ port }, token) =>
  rawGrpc(port, IN_FLIGHT, walks, token),
);

await compare(`Batched illuminate through the client, ${IN_FLIGHT} in flight`, (server, token) => {
  const db = clientOf(server, token);
  return concurrently(IN_FLIGHT, (turn) => db.illuminate(seeds[turn % seeds.length], QUERY));
});

const touched = edges.filter((_, at) => at % 10 === 0);
const adds = touched.map(({ tail, head }) => rawCall(graph.addEdge, { tail, head, ...HALF }));
await compare(`Unary addEdge, ${IN_FLIGHT} in flight`, ({ port }, token) =>
  rawGrpc(port, IN_FLIGHT, adds, token),
);

await compare(
  `Batched addEdge through the client, ${WRITES_IN_FLIGHT} in flight`,
  (server, token) => {
    const db = clientOf(server, token);
    return concurrently(WRITES_IN_FLIGHT, (turn) => {
      const { tail, head } = touched[turn % touched.length];
      return db.addEdge(tail, head, HALF);
    });
  },
);

await Promise.all(clients.map((db) => db.close()));
await Promise.all([open.stop(), guarded.stop(), provider.close()]);
