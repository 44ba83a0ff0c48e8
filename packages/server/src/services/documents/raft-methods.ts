import { LanternError } from "@lantern/core/internal/api";
import type { Plain } from "@lantern/core/internal/wire";
import type { pb } from "@lantern/core/internal/wire-documents";
import type { ClusterStatus } from "../../journal/journal.js";
import { type Method, method } from "../../pipeline/method.js";
import type { ServiceContext } from "../service-context.js";

const LONE_NODE = "lantern";
const FOLLOWER = 1 as pb.Membership;
const LEADER = 3 as pb.Membership;

/** What Graphik's clients ask of a cluster. A lone node is its own leader. */
export function raftMethods({ journal }: ServiceContext): Method[] {
  return [
    method<"unary", object, pb.Pong>("unary", "/api.RaftService/Ping", "read", () => ({
      message: "PONG",
    })),
    method<"unary", object, pb.RaftState>(
      "unary",
      "/api.RaftService/ClusterState",
      "read",
      async (_, { headers, signal }) => {
        if (journal.cluster) return raftStateOf(await journal.cluster.status(false, signal));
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
function raftStateOf({ natsLeader, members, sequence }: ClusterStatus): Plain<pb.RaftState> {
  const lags = members.map(({ name, lag }): [string, string] => [`lag ${name}`, String(lag)]);
  return {
    leader: natsLeader,
    membership: FOLLOWER,
    peers: members.map(({ name }) => ({ nodeId: name, addr: name })),
    stats: { journal: "nats", sequence: String(sequence), ...Object.fromEntries(lags) },
  };
}
