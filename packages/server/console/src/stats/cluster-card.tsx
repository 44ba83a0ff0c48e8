import type { JSX } from "preact";
import { seconds } from "../data/changes.js";
import { callJson } from "../data/post.js";
import { useAnswer } from "../data/use-answer.js";
import { numberText, sentence, spanText } from "../text/words.js";
import { Table } from "../ui/table.js";

/** A member reports twice a second, so one that has been silent for this long is in trouble. */
const SILENT_MS = 3000;

interface Member {
  name?: string;
  version?: string;
  sequence?: number;
  lag?: number;
  ready?: boolean;
  failure?: string;
  silentMs?: number;
}

/** A `GetClusterStatusResponse`. */
interface ClusterStatus {
  cluster?: string;
  node?: string;
  natsLeader?: string;
  sequence?: number;
  members?: Member[];
}

/** It asks by itself, so that a cluster in trouble does not hold up the other figures. */
export function ClusterCard(): JSX.Element {
  const { value, error } = useAnswer(
    "cluster",
    (signal) => callJson<ClusterStatus>("lantern.v1.AdminService/GetClusterStatus", {}, signal),
    seconds,
  );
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

function Members({
  cluster,
  node,
  natsLeader,
  sequence = 0,
  members = [],
}: ClusterStatus): JSX.Element {
  return (
    <>
      <p class="quiet">
        The log of “{cluster}” is at sequence {numberText(sequence)}
        {natsLeader && `, and is led by ${natsLeader}`}.
      </p>
      <Table
        columns={["Node", "State", "Sequence", "Behind by", "Version"]}
        rows={members.map((member) => [
          member.name === node ? `${node} (this one)` : member.name,
          <State {...member} />,
          numberText(member.sequence ?? 0),
          numberText(member.lag ?? 0),
          member.version,
        ])}
        whenEmpty="No node has reported."
      />
    </>
  );
}

function State({ ready, failure, silentMs = 0 }: Member): JSX.Element {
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
