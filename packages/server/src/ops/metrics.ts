// Prometheus metrics. Nothing here runs during a call: each scrape reads the plain counters.
import { getStats } from "@lantern/core/internal/engine";
import { fromGrpcStatus } from "@lantern/core/internal/wire";
import { collectDefaultMetrics, type Metric, Registry } from "prom-client";
import type { JournalStats } from "../journal/journal.js";
import type { Endpoint } from "../pipeline/endpoint.js";
import { LATENCY_BOUNDS_MS, OK } from "../pipeline/meter.js";
import type { ServiceContext } from "../services/service-context.js";
import { VERSION } from "../version.js";
import { maxMemoryOf } from "./memory-limit.js";

export interface Metrics {
  contentType: string;
  scrape(): Promise<string>;
}

interface Sample {
  value: number;
  labels?: Record<string, string | number>;
  /** For the parts of a histogram. */
  metricName?: string;
}

interface Family {
  name: string;
  type: "counter" | "gauge" | "histogram";
  help: string;
  values: Sample[];
}

/** These cannot be stopped once started, so all servers in a process share them. */
const processMetrics = new Registry();
collectDefaultMetrics({ register: processMetrics });

export function createMetrics(context: ServiceContext): Metrics {
  return {
    contentType: processMetrics.contentType,
    scrape() {
      const registry = Registry.merge([processMetrics]);
      for (const family of [...callFamilies(context.endpoints), ...stateFamilies(context)]) {
        // A registry needs only these two, and its own Histogram cannot be filled from counts.
        registry.registerMetric({ name: family.name, get: () => family } as unknown as Metric);
      }
      return registry.metrics();
    },
  };
}

function family(
  type: Family["type"],
  name: string,
  help: string,
  values: number | Sample[],
): Family {
  const samples = typeof values === "number" ? [{ value: values }] : values;
  return { name: `lantern_${name}`, type, help, values: samples };
}

const gauge = family.bind(undefined, "gauge");
const counter = family.bind(undefined, "counter");

function stateFamilies(context: ServiceContext): Family[] {
  const { store, journal, load, routines } = context;
  const stats = getStats(store);
  const about = { version: VERSION, journal: journal.kind };
  return [
    gauge("info", "The version, and the kind of journal.", [{ value: 1, labels: about }]),
    gauge("ready", "1 if the server should be sent calls.", Number(context.isReady())),
    gauge("vertices", "Vertices, with those not yet swept.", stats.vertices),
    gauge("edges", "Edges, with those not yet swept.", stats.edges),
    gauge("contributions", "Contributions, with those not yet swept.", stats.contributions),
    gauge("graph_bytes", "The memory that the graph occupies.", stats.usedBytes),
    gauge("sweep_lag_seconds", "The longest wait for the sweep.", stats.sweepLagMs / 1000),
    counter("examined_edges_total", "Edges examined by queries.", store.edgesExamined),
    gauge("connections", "Open connections.", load.connections),
    counter("refused_connections_total", "Connections over the limit.", load.refusedConnections),
    gauge("open_calls", "Calls under way.", load.calls),
    gauge("buffered_bytes", "Requests and answers in transit.", load.bufferedBytes),
    gauge("routines", "Background routines that are running.", routines.running),
    gauge("max_memory_bytes", "The limit on the data.", maxMemoryOf(context.settings.maxMemory)),
    gauge("idempotency_keys", "Idempotency keys that are remembered.", store.receipts.count),
    ...(journal.stats ? journalFamilies(journal.stats()) : []),
  ];
}

function journalFamilies(stats: JournalStats): Family[] {
  return [
    gauge("journal_sequence", "The number of the latest stored entry.", stats.sequence),
    gauge("journal_bytes", "The entries since the latest snapshot.", stats.journalBytes),
    gauge("journal_queued_entries", "Entries that wait to be stored.", stats.queuedEntries),
    gauge("journal_queued_bytes", "The size of those entries.", stats.queuedBytes),
    gauge("journal_failing", "1 if the latest flush failed.", Number(stats.failure !== "")),
    counter("journal_flushes_total", "Groups of entries stored.", stats.flushes),
    counter("journal_flush_seconds_total", "The time that they took.", stats.flushMs / 1000),
    counter("journal_failed_flushes_total", "Groups that were not stored.", stats.failedFlushes),
    counter("snapshots_total", "Snapshots taken.", stats.snapshots),
    counter("failed_snapshots_total", "Snapshots that failed.", stats.failedSnapshots),
    gauge("snapshot_bytes", "The size of the latest snapshot.", stats.snapshotBytes),
    gauge("snapshot_duration_seconds", "The time that it took.", stats.snapshotMs / 1000),
  ];
}

function callFamilies(endpoints: Endpoint[]): Family[] {
  const used = endpoints.filter(({ meter }) => meter.calls.some((count) => count > 0));
  const samples = (of: (endpoint: Endpoint) => Sample[]): Sample[] =>
    used.flatMap((endpoint) => {
      const labels = { service: endpoint.service, method: endpoint.name };
      return of(endpoint).map((sample) => ({ ...sample, labels: { ...labels, ...sample.labels } }));
    });
  const received = samples(({ meter }) => [{ value: meter.requestBytes }]);
  const sent = samples(({ meter }) => [{ value: meter.responseBytes }]);
  return [
    counter("calls_total", "Calls ended, with those inside batches.", samples(callsByCode)),
    family("histogram", "call_duration_seconds", "From headers to answer.", samples(latencies)),
    counter("request_bytes_total", "The size of request bodies.", received),
    counter("response_bytes_total", "The size of answers.", sent),
  ];
}

function callsByCode({ meter }: Endpoint): Sample[] {
  const codeOf = (status: number): string => (status === OK ? "OK" : fromGrpcStatus(status));
  return [...meter.calls]
    .map((value, status) => ({ value, labels: { code: codeOf(status) } }))
    .filter(({ value }) => value > 0);
}

function latencies({ meter }: Endpoint): Sample[] {
  const name = "lantern_call_duration_seconds";
  let count = 0;
  const buckets = [...meter.latencies].map((inBucket, i) => {
    const le = i < LATENCY_BOUNDS_MS.length ? LATENCY_BOUNDS_MS[i] / 1000 : "+Inf";
    return { metricName: `${name}_bucket`, labels: { le }, value: (count += inBucket) };
  });
  return [
    ...buckets,
    { metricName: `${name}_sum`, value: meter.totalLatencyMs / 1000 },
    { metricName: `${name}_count`, value: count },
  ];
}
