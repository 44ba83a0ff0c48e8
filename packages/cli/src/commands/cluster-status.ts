import type { ClusterMember, ClusterStatus } from "@lantern/client";
import { LanternError, quote } from "@lantern/core/internal/api";
import { type Context, defineCommand } from "../command.js";
import { durationText } from "../output/durations.js";
import { propertyTable, type Table } from "../output/result.js";

/** A member reports twice a second. */
const SILENT_AFTER_MS = 3000;
const SHOWN_DIGEST_CHARS = 16;
/** These may be due to the digests alone, and the members matter most when something is wrong. */
const DIGEST_REFUSALS = ["PERMISSION_DENIED", "UNAVAILABLE", "RESOURCE_EXHAUSTED"];

export default defineCommand({
  summary: "Show a cluster's members and their lag, and compare their data",
  details:
    "Each member hashes its whole state as of one sequence, which needs admin access and a quorum. " +
    "The command fails if the digests differ, or cannot be taken.",
  examples: ["cluster status", "cluster status --no-digests"],
  flags: { noDigests: { help: "Only list the members, which is quick and needs read access" } },
  async run({ noDigests }, context) {
    const { db, call, note } = context;
    let status: ClusterStatus;
    try {
      status = await db.clusterStatus({ ...call, digests: !noDigests });
    } catch (error) {
      const isRefusal = error instanceof LanternError && DIGEST_REFUSALS.includes(error.code);
      if (noDigests || !isRefusal) throw error;
      await show(await db.clusterStatus(call), context);
      const problem = `the digests cannot be taken: ${error.message}`;
      throw new LanternError(error.code, `${problem}. Use --no-digests to do without`);
    }
    await show(status, context);
    if (!noDigests) compareDigests(status, note);
  },
});

async function show(status: ClusterStatus, { output, print, write }: Context): Promise<void> {
  const json = (): object => status;
  await print({ json, table: () => summary(status) });
  if (output === "json") return;
  await write("\n");
  await print({ json, table: () => memberTable(status) });
}

function summary({ cluster, node, natsLeader, sequence, digestSequence }: ClusterStatus): Table {
  return propertyTable({
    cluster: cluster ?? "none: this server is alone",
    answeredBy: node,
    natsLeader: cluster && (natsLeader ?? "none"),
    sequence: String(sequence),
    digestsAsOf: digestSequence?.toString(),
  });
}

function memberTable({ members }: ClusterStatus): Table {
  return {
    columns: ["node", "state", "version", "sequence", "lag", "digest", "failure"],
    rows: members.map((member) => {
      const { name, version, sequence, lag, digest, failure } = member;
      const shownDigest = digest?.slice(0, SHOWN_DIGEST_CHARS);
      return [name, stateOf(member), version, sequence, lag, shownDigest, failure];
    }),
  };
}

function stateOf({ ready, silentMs }: ClusterMember): string {
  if (silentMs < SILENT_AFTER_MS) return ready ? "ready" : "not ready";
  return `silent for ${durationText(silentMs - (silentMs % 1000))}`;
}

/** Throws if two members of one version differ. Notes what could not be compared. */
export function compareDigests(
  { members, digestSequence }: ClusterStatus,
  note: Context["note"],
): void {
  const names = (some: ClusterMember[]): string => some.map(({ name }) => quote(name)).join(", ");
  const missing = members.filter(({ digest }) => digest === undefined);
  const hashed = members.filter(({ digest }) => digest !== undefined);
  if (hashed.length === 0) throw new LanternError("UNAVAILABLE", "no member gave a digest");
  if (missing.length > 0) note(`No digest came from ${names(missing)}`);
  const versions = new Set(hashed.map(({ version }) => version));
  if (versions.size > 1) note("Digests are compared only between members of one version");
  for (const version of versions) {
    const peers = hashed.filter((member) => member.version === version);
    const digests = [...new Set(peers.map(({ digest }) => digest))];
    if (digests.length === 1) continue;
    const sides = digests.map((one) => names(peers.filter(({ digest }) => digest === one)));
    const problem = `the members' data differs at sequence ${digestSequence}`;
    throw new LanternError("DATA_LOSS", `${problem}: ${sides.join(" against ")}`);
  }
}
