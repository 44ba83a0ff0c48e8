// Raises an alert when a payment closes a ring: money that returns to its source within a day.
// Run it with: npx tsx examples/fraud-rings.ts
import { type Edge, Lantern } from "@lantern/core";

const HOUR_MS = 60 * 60 * 1000;
const LARGE = 5000;
const PAYMENTS: [hour: number, from: string, to: string, amount: number][] = [
  // A ring, but spread over more than a day.
  [0, "farm", "mill", 8000],
  [20, "mill", "bakery", 7000],
  [40, "bakery", "farm", 6000],
  // A ring of small change, and a refund.
  [41, "flat-1", "flat-2", 20],
  [41, "flat-2", "flat-3", 15],
  [42, "flat-3", "flat-1", 25],
  [42, "buyer", "garage", 9000],
  [43, "garage", "buyer", 9000],
  // A real one, with its last hop split to look small.
  [44, "shell-a", "shell-b", 9900],
  [45, "shell-b", "shell-c", 9700],
  [45, "shell-b", "mule", 4000],
  [45, "mule", "shell-c", 3900],
  [46, "shell-c", "bakery", 30],
  [46, "shell-c", "shell-a", 4800],
  [47, "shell-c", "shell-a", 4700],
];

let nowMs = 0;
const db = new Lantern({ clock: () => nowMs });

/** A payment from tail to head closes a ring if large payments already lead from head to tail. */
function check({ tail, head, weight }: Edge): void {
  if (weight < LARGE) return;
  const search = { labels: ["paid"], minWeight: LARGE, minHops: 2, maxHops: 5, limit: 1 };
  const { paths, truncated } = db.paths(head, tail, search);
  if (paths.length === 0) {
    if (truncated) console.log(`Could not clear ${tail} → ${head}: the search was cut short`);
    return;
  }
  const [{ keys, edges }] = paths;
  const circling = Math.min(weight, ...edges.map((edge) => edge.weight));
  const group = db.community(keys, { labels: ["paid"] }).members.map(({ key }) => key);
  console.log(`Ring: ${[...keys, head].join(" → ")}, moving ${circling}`);
  console.log(`Also look at: ${group.filter((key) => !keys.includes(key)).join(", ")}`);
}

async function detect(): Promise<void> {
  for await (const { edge } of db.watch({ labels: ["paid"], kinds: ["add"] }))
    if (edge) check(edge);
}

const detecting = detect();
for (const [hour, from, to, amount] of PAYMENTS) {
  nowMs = hour * HOUR_MS;
  db.addEdge(from, to, { label: "paid", weight: amount, ttl: "24h" });
  // Real payments come apart in time, which gives the detector its turn.
  await new Promise((resolve) => setTimeout(resolve));
}
db.close();
await detecting;
