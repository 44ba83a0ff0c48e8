import { hostname } from "node:os";
import { authorize } from "../auth/authorize.js";
import type { ClusterStatus } from "../journal/journal.js";
import type { Call } from "../pipeline/call.js";
import { digestOf } from "../storage/digest.js";
import { VERSION } from "../version.js";
import type { ServiceContext } from "./service-context.js";

/** A lone server answers as a cluster of one, so that its digest can be compared too. */
export async function clusterStatus(
  context: ServiceContext,
  withDigests: boolean,
  call: Call,
): Promise<ClusterStatus> {
  const { journal, store } = context;
  if (withDigests)
    authorize(call.identity, { ...call.endpoint, name: "a digest", access: "admin" });
  if (journal.cluster) return journal.cluster.status(withDigests, call.signal);
  const { sequence, failure } = journal.stats?.() ?? { sequence: 0, failure: "" };
  const digest = withDigests ? await digestOf(store, call.signal) : "";
  const name = hostname();
  const member = {
    name,
    version: VERSION,
    sequence,
    lag: 0,
    ready: context.isReady(),
    failure,
    silentMs: 0,
    digest,
  };
  return {
    cluster: "",
    node: name,
    natsLeader: "",
    sequence,
    digestSequence: withDigests ? sequence : 0,
    members: [member],
  };
}
