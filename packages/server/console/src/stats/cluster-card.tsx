import type { ClusterMember, ClusterStatus } from "@lantern/client";
import type { JSX } from "preact";
import { seconds } from "../data/changes.js";
import { db } from "../data/server.js";
import { useAnswer } from "../data/use-answer.js";
import { numberText, sentence, spanText } from "../text/words.js";
import { Table } from "../ui/table.js";

/** A member reports twice a second, so one that has been silent for this long is in trouble. */
const SILENT_MS = 3000;

/** It asks by itself, so that a cluster in trouble does not hold up the other figures. */
export function ClusterCard(): JSX.Element {
  const { value, error } = useAnswer("cluster", (signal) => db.clusterStatus({ signal }), seconds);
  return (
    <section class="card wide" aria-label="Cluster">
      <h2>Cluster</h2>
      {error && <p class="problem">{sentence(error.message)}</p>}
      {value?.cluster ? (
        <Members {...value} />
      ) : (
        value && <p class="quiet">This server runs alone.</p>
      )}
    </section>
  );
}

function Members({ cluster, node, natsLeader, sequence, members }: ClusterStatus): JSX.Element {
  return (
    <>
      <p class="quiet">
        The journal of “{cluster}” is at sequence {numberText(sequence)}
        {natsLeader && `, and is led by ${natsLeader}`}.
      </p>
      <Table
        columns={["Node", "State", "Sequence", "Behind by", "Version"]}
        rows={members.map((member) => [
          member.name === node ? `${node} (this one)` : member.name,
          <State {...member} />,
          numberText(member.sequence),
          numberText(member.lag),
          member.version,
        ])}
        whenEmpty="No node has reported."
      />
    </>
  );
}

function State({ ready, failure, silentMs }: ClusterMember): JSX.Element {
  const trouble =
    silentMs > SILENT_MS
      ? `Silent for ${spanText(silentMs)}`
      : (failure ?? (ready ? undefined : "Not ready"));
  return (
    <span class="swatch" style={{ "--swatch": trouble ? "var(--danger)" : "var(--good)" }}>
      {trouble ?? "Ready"}
    </span>
  );
}
