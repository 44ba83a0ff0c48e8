import { LanternError } from "@lantern/core/internal/api";
import type { Plain } from "@lantern/core/internal/wire";
import type { pb } from "@lantern/core/internal/wire-documents";
import type { ClusterStatus } from "../../journal/journal.js";
import { type Method, method } from "../../pipeline/method.js";
import { clusterStatus } from "../cluster-status.js";
import type { ServiceContext } from "../service-context.js";

const LONE_NODE = "lantern";
const FOLLOWER = 1 as pb.Membership;
const LEADER = 3 as pb.Membership;

/** What Graphik's clients ask of a cluster. A lone node is its own leader. */
export function raftMethods(context: ServiceContext): Method[] {
  const { journal } = context;
  return [
    method<"unary", object, pb.Pong>("unary", "/api.RaftService/Ping", "read", () => ({
      message: "PONG",
    })),
    method<"unary", object, pb.RaftState>(
      "unary",
      "/api.RaftService/ClusterState",
      "read",
      async (_, call) => {
        const { headers } = call;
        // The request has no fields, and a digest reads the whole state, so a header asks for it.
        const withDigests = headers["lantern-digests"] === "true";
        if (journal.cluster) return raftStateOf(await clusterStatus(context, withDigests, call));
        const addr = headers[":authority"] ?? headers.host ?? "";
        const peers = [{ nodeId: LONE_NODE, addr }];
        return { leader: addr, membership: LEADER, peers, stats: { journal: journal.kind } };
      },
    ),
    method("unary", "/api.RaftService/JoinCluster", "admin", () => {
      throw new LanternError(
        "UNIMPLEMENTED",
        "a Lantern node joins a cluster through its own settings",
      );
    }),
  ];
}

/** Every node follows the log, which a NATS server leads. */
function raftStateOf(status: ClusterStatus): Plain<pb.RaftState> {
  const { natsLeader, members, sequence, digestSequence } = status;
  const stats: Record<string, string> = { journal: "nats", sequence: String(sequence) };
  if (digestSequence > 0) stats["digests as of"] = String(digestSequence);
  for (const { name, lag, digest } of members) {
    stats[`lag ${name}`] = String(lag);
    if (digest !== "") stats[`digest ${name}`] = digest;
  }
  return {
    leader: natsLeader,
    membership: FOLLOWER,
    peers: members.map(({ name }) => ({ nodeId: name, addr: name })),
    stats,
  };
}
