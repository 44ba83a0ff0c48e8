import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { seconds } from "../data/changes.js";
import { useAnswer } from "../data/use-answer.js";
import { labelText } from "../text/values.js";
import { bytesText, numberText, spanText } from "../text/words.js";
import { Facts } from "../ui/facts.js";
import { Failure } from "../ui/notice.js";
import { Table } from "../ui/table.js";
import { ClusterCard } from "./cluster-card.js";
import { type Sample, takeSample } from "./sample.js";
import { HISTORY_LENGTH, Tile } from "./tile.js";

export function Stats(): JSX.Element {
  const history = useRef<Sample[]>([]);
  const { value: samples, error } = useAnswer(
    "stats",
    async (signal) => {
      const sample = await takeSample(history.current.at(-1), signal);
      return (history.current = [...history.current, sample].slice(-HISTORY_LENGTH));
    },
    seconds,
  );
  if (samples === undefined) return <main class="stage">{error && <Failure error={error} />}</main>;

  const tile = (
    title: string,
    figureOf: (sample: Sample) => number | undefined,
    format = numberText,
  ): JSX.Element => <Tile title={title} history={samples.map(figureOf)} format={format} />;
  const latest = samples.at(-1)!;
  return (
    <main class="page">
      <div class="tiles">
        {tile("Vertices", ({ stats }) => stats.vertices)}
        {tile("Edges", ({ stats }) => stats.edges)}
        {tile("Calls a second", ({ callsPerSecond }) => callsPerSecond)}
        {tile("Memory", ({ server }) => server.rssBytes, bytesText)}
      </div>
      <div class="cards">
        <GraphCard {...latest} />
        <ServerCard {...latest} />
        <ClusterCard />
        <HalfLivesCard {...latest} />
        <RoutinesCard {...latest} />
      </div>
    </main>
  );
}

function GraphCard({ stats, server: { journal } }: Sample): JSX.Element {
  return (
    <section class="card">
      <h2>Graph</h2>
      <Facts
        facts={{
          Contributions: numberText(stats.contributions),
          Labels: numberText(stats.labels),
          Size: bytesText(stats.usedBytes),
          "Expiry sweep":
            stats.sweepLagMs < 1000 ? "Up to date" : `${spanText(stats.sweepLagMs)} behind`,
          Journal: `${journal.kind}${journal.ready ? "" : ", not ready"}`,
          "After a restart": journal.durable ? "The graph is kept" : "The graph is lost",
        }}
      />
    </section>
  );
}

function ServerCard({ server }: Sample): JSX.Element {
  const { uptimeMs, heapUsedBytes, connections, openCalls, calls, failedCalls } = server;
  return (
    <section class="card">
      <h2>Server</h2>
      <Facts
        facts={{
          Version: `${server.version} on Node ${server.nodeVersion}`,
          Uptime: spanText(uptimeMs),
          Heap: bytesText(heapUsedBytes),
          Connections: numberText(connections),
          "Calls under way": numberText(openCalls),
          "Calls ended": `${numberText(calls)}, of which ${numberText(failedCalls)} failed`,
        }}
      />
    </section>
  );
}

function HalfLivesCard({ halfLives }: Sample): JSX.Element {
  return (
    <section class="card">
      <h2>Decay</h2>
      <Table
        columns={["Label", "Half-life"]}
        rows={halfLives.map(({ label, halfLifeMs }) => [labelText(label), spanText(halfLifeMs)])}
        whenEmpty="No label has a half-life, so weights hold until they expire."
      />
    </section>
  );
}

function RoutinesCard({ server: { routines } }: Sample): JSX.Element {
  return (
    <section class="card">
      <h2>Background work</h2>
      <Table
        columns={["Routine", "State", "For"]}
        rows={routines.map(({ id, state, durationMs }) => [id, state, spanText(durationMs)])}
        whenEmpty="Nothing is running."
      />
    </section>
  );
}
