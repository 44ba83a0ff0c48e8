/** The upper bounds of the latency buckets. One more bucket holds the rest. */
export const LATENCY_BOUNDS_MS: readonly number[] = [
  0.1, 0.25, 0.5, 1, 2.5, 5, 10, 25, 50, 100, 250, 1000, 10_000,
];

export const OK = 0;
const GRPC_STATUS_COUNT = 17;

/** One endpoint's figures, as plain numbers: a labelled look-up on each call would cost too much. */
export class Meter {
  /** By gRPC status. */
  readonly calls: Float64Array = new Float64Array(GRPC_STATUS_COUNT);
  readonly latencies: Float64Array = new Float64Array(LATENCY_BOUNDS_MS.length + 1);
  totalLatencyMs: number = 0;
  requestBytes: number = 0;
  responseBytes: number = 0;

  observe(latencyMs: number): void {
    let bucket = 0;
    while (bucket < LATENCY_BOUNDS_MS.length && latencyMs > LATENCY_BOUNDS_MS[bucket]) bucket++;
    this.latencies[bucket]++;
    this.totalLatencyMs += latencyMs;
  }
}
