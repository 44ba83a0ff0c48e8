import type { JSX } from "preact";
import { seconds } from "../data/changes.js";
import { callJson } from "../data/post.js";
import { useAnswer } from "../data/use-answer.js";
import { sentence } from "../text/words.js";
import { Facts } from "../ui/facts.js";
import { Table } from "../ui/table.js";

/** An `api.RaftState`. */
interface ClusterState {
  leader?: string;
  peers?: { nodeId?: string; addr?: string }[];
  stats?: Record<string, string>;
}

/** It asks by itself, so that a cluster in trouble does not hold up the other figures. */
export function ClusterCard(): JSX.Element {
  const { value, error } = useAnswer(
    "cluster",
    (signal) => callJson<ClusterState>("api.RaftService/ClusterState", {}, signal),
    seconds,
  );
  return (
    <section class="card wide" aria-label="Cluster">
      <h2>Cluster</h2>
      {error && <p class="problem">{sentence(error.message)}</p>}
      {value && (
        <>
          <Table
            columns={["Node", "Address"]}
            rows={(value.peers ?? []).map(({ nodeId, addr }) => [nodeId, addr])}
            whenEmpty="No node has answered."
          />
          <Facts facts={{ leader: value.leader ?? "none", ...value.stats }} />
        </>
      )}
    </section>
  );
}
