import type { pb } from "@lantern/core/internal/wire";
import type { CallOptions } from "./options.js";

export interface ClusterStatusOptions extends CallOptions {
  /**
   * Has every member hash its whole state as of one sequence, which takes about as long as a
   * snapshot. It needs admin access and a quorum. Default: false.
   */
  digests?: boolean;
}

/** A node, as of its latest report. */
export interface ClusterMember {
  name: string;
  version: string;
  /** How far into the journal it has applied. */
  sequence: number;
  /** How far that is behind the journal's end. */
  lag: number;
  ready: boolean;
  /** Why its writes are failing, if they are. */
  failure: string | undefined;
  /** The time since that report. */
  silentMs: number;
  /** Equal for members of one version that hold the same state. Absent if it gave none. */
  digest: string | undefined;
}

/** A cluster, as one of its nodes has heard of it. A lone server is a cluster of one. */
export interface ClusterStatus {
  /** Its name. Absent for a lone server. */
  cluster: string | undefined;
  /** The member that answered. */
  node: string;
  /** The NATS server that leads the journal, if one does. */
  natsLeader: string | undefined;
  /** The journal's end. */
  sequence: number;
  /** What the digests are as of, if there are any. */
  digestSequence: number | undefined;
  /** In order of name. One that has been silent for a minute is left out. */
  members: ClusterMember[];
}

export function toClusterStatus(response: pb.GetClusterStatusResponse): ClusterStatus {
  const { cluster, node, natsLeader, sequence, digestSequence, members } = response;
  return {
    cluster: cluster || undefined,
    node,
    natsLeader: natsLeader || undefined,
    sequence,
    digestSequence: members.some(({ digest }) => digest !== "") ? digestSequence : undefined,
    members: members.map(toMember),
  };
}

function toMember(member: pb.ClusterMember): ClusterMember {
  const { name, version, sequence, lag, ready, silentMs } = member;
  const [failure, digest] = [member.failure || undefined, member.digest || undefined];
  return { name, version, sequence, lag, ready, failure, silentMs, digest };
}
