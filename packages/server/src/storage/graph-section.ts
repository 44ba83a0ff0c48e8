// The graph's records. Each starts with a tag. Edges name their vertices by number, and a deadline
// is a step from the one in the record before, so an edge takes about ten bytes.
import type { StoredValue } from "@lantern/core/internal/api";
import { GraphCapture, GraphLoader, type GraphSink } from "@lantern/core/internal/engine";
import type { Reader, Writer } from "@lantern/core/internal/wire";
import { readNumber, readValue, writeNumber, writeValue } from "./fields.js";
import { damaged } from "./format-errors.js";
import type { Loader, RecordSink, Section } from "./section.js";

const DECAY = 0;
const VERTEX = 1;
/** Gives the next number to a label. The empty label has the number 0. */
const LABEL = 2;
const CONTRIBUTION = 3;
/** An edge's tag is this plus the number of its label. */
const EDGE = 4;

const ROWS_PER_STEP = 1024;

export const graphSection: Section = {
  name: "graph",
  version: 1,
  capture(store, sink) {
    const records = sink.isForDigest ? new StandaloneRecords(sink) : new GraphRecords(sink);
    const capture = new GraphCapture(store.graph, records);
    return { step: () => capture.step(ROWS_PER_STEP), close: () => capture.close() };
  },
  load: (store) => new GraphRecordReader(new GraphLoader(store.graph)),
};

class GraphRecords implements GraphSink {
  protected readonly sink: RecordSink;
  protected readonly writer: Writer;
  protected previousDeadline = 0;
  #previousExponent = 0;
  readonly #labelNumbers = new Map<string, number>();

  constructor(sink: RecordSink) {
    this.sink = sink;
    this.writer = sink.writer;
  }

  decay(label: string, clock: Parameters<GraphSink["decay"]>[1]): void {
    const { writer } = this;
    writer.uint32(DECAY);
    writer.string(label);
    writer.double(clock.halfLifeMs);
    writer.double(clock.sinceMs);
    writer.double(clock.halvingsBefore);
    this.sink.endRecord();
  }

  vertex(key: string, value: StoredValue | undefined, deadline: number): void {
    this.writer.uint32(VERTEX);
    this.writer.string(key);
    writeValue(this.writer, value);
    this.#endWith(deadline);
  }

  edge(
    tail: number,
    head: number,
    label: string,
    mantissa: number,
    exponent: number,
    deadline: number,
  ): void {
    const { writer } = this;
    writer.uint32(EDGE + (label === "" ? 0 : this.#numberOf(label)));
    writer.uint32(tail);
    writer.uint32(head);
    this.#endWithContribution(mantissa, exponent, deadline);
  }

  contribution(mantissa: number, exponent: number, deadline: number): void {
    this.writer.uint32(CONTRIBUTION);
    this.#endWithContribution(mantissa, exponent, deadline);
  }

  #numberOf(label: string): number {
    const known = this.#labelNumbers.get(label);
    if (known !== undefined) return known;
    this.writer.uint32(LABEL);
    this.writer.string(label);
    this.sink.endRecord();
    return this.#labelNumbers.set(label, this.#labelNumbers.size + 1).size;
  }

  #endWithContribution(mantissa: number, exponent: number, deadline: number): void {
    writeNumber(this.writer, mantissa, 0);
    writeNumber(this.writer, exponent, this.#previousExponent);
    this.#previousExponent = exponent;
    this.#endWith(deadline);
  }

  #endWith(deadline: number): void {
    writeNumber(this.writer, deadline, this.previousDeadline);
    this.previousDeadline = deadline;
    this.sink.endRecord();
  }
}

/** For a digest: no record refers to another, so their order cannot matter. */
class StandaloneRecords extends GraphRecords {
  readonly #keys: string[] = [];
  #edgeKey: string[] = [];

  override vertex(key: string, value: StoredValue | undefined, deadline: number): void {
    this.#keys.push(key);
    this.previousDeadline = 0;
    super.vertex(key, value, deadline);
  }

  override edge(...[tail, head, label, ...contribution]: Parameters<GraphSink["edge"]>): void {
    this.#edgeKey = [this.#keys[tail], this.#keys[head], label];
    this.contribution(...contribution);
  }

  override contribution(mantissa: number, exponent: number, deadline: number): void {
    const { writer } = this;
    writer.uint32(CONTRIBUTION);
    for (const part of this.#edgeKey) writer.string(part);
    // A weight of -0 becomes 0 when it joins a tree, and whether it did depends on the sweep.
    writer.double(mantissa + 0);
    writer.double(exponent + 0);
    writer.double(deadline);
    this.sink.endRecord();
  }
}

class GraphRecordReader implements Loader {
  readonly #graph: GraphLoader;
  readonly #labels = [""];
  #deadline = 0;
  #exponent = 0;

  constructor(graph: GraphLoader) {
    this.#graph = graph;
  }

  read(reader: Reader): void {
    const tag = reader.uint32();
    if (tag >= CONTRIBUTION) return this.#readContribution(reader, tag);
    const name = reader.string();
    if (tag === LABEL) {
      this.#labels.push(name);
    } else if (tag === VERTEX) {
      const value = readValue(reader);
      this.#graph.vertex(name, value, (this.#deadline = readNumber(reader, this.#deadline)));
    } else {
      const [halfLifeMs, sinceMs, halvingsBefore] = [0, 1, 2].map(() => reader.double());
      this.#graph.decay(name, { halfLifeMs, sinceMs, halvingsBefore });
    }
  }

  finish(): Iterable<void> {
    return this.#graph.finish();
  }

  #readContribution(reader: Reader, tag: number): void {
    if (tag - EDGE >= this.#labels.length) throw damaged("an edge has an unknown label");
    const tail = tag >= EDGE ? reader.uint32() : 0;
    const head = tag >= EDGE ? reader.uint32() : 0;
    const mantissa = readNumber(reader, 0);
    const exponent = (this.#exponent = readNumber(reader, this.#exponent));
    const deadline = (this.#deadline = readNumber(reader, this.#deadline));
    if (tag === CONTRIBUTION) this.#graph.contribution(mantissa, exponent, deadline);
    else this.#graph.edge(tail, head, this.#labels[tag - EDGE], mantissa, exponent, deadline);
  }
}
