// How each kind of command is stored. A code and its layout never change once released: a command
// that needs another field gets a new code, and the old one stays readable.
import type { Command, EdgeKey } from "@lantern/core/internal/engine";
import type { Reader, Writer } from "@lantern/core/internal/wire";
import { DOCUMENT_CODECS } from "./document-codecs.js";
import {
  readList,
  readNumber,
  readNumbers,
  readStrings,
  readValue,
  writeKeys,
  writeNumber,
  writeNumbers,
  writePositions,
  writeStrings,
  writeValue,
} from "./fields.js";

/** Deadlines go through this, so that those of one entry are stored as small steps. */
export interface Deadlines {
  write(writer: Writer, deadline: number): void;
  read(reader: Reader): number;
}

export interface CommandCodec<C> {
  readonly code: number;
  write(writer: Writer, command: C, deadlines: Deadlines): void;
  read(reader: Reader, deadlines: Deadlines): C;
}

type CodecOf<Kind extends Command["kind"]> = CommandCodec<Command & { kind: Kind }>;

export const COMMAND_CODECS: { [Kind in Command["kind"]]: CodecOf<Kind> } = {
  ...DOCUMENT_CODECS,
  putVertices: {
    code: 1,
    write(writer, command, deadlines) {
      writeStrings(writer, command.keys);
      for (const value of command.values) writeValue(writer, value);
      for (const deadline of command.deadlines) deadlines.write(writer, deadline);
      writer.bool(command.ifAbsent);
    },
    read(reader, deadlines) {
      const keys = readStrings(reader);
      return {
        kind: "putVertices",
        keys,
        values: keys.map(() => readValue(reader)),
        deadlines: keys.map(() => deadlines.read(reader)),
        ifAbsent: reader.bool(),
      };
    },
  },
  renewVertex: {
    code: 2,
    write(writer, { key, deadline }, deadlines) {
      writer.string(key);
      deadlines.write(writer, deadline);
    },
    read: (reader, deadlines) => ({
      kind: "renewVertex",
      key: reader.string(),
      deadline: deadlines.read(reader),
    }),
  },
  deleteVertices: {
    code: 3,
    write: (writer, { keys }) => writeStrings(writer, keys),
    read: (reader) => ({ kind: "deleteVertices", keys: readStrings(reader) }),
  },
  addEdge: edgeWrite("addEdge", 4),
  putEdge: edgeWrite("putEdge", 5),
  addEdges: edgesWrite("addEdges", 6),
  putEdges: edgesWrite("putEdges", 7),
  renewEdge: {
    code: 8,
    write(writer, command, deadlines) {
      writeEdgeKey(writer, command);
      deadlines.write(writer, command.deadline);
    },
    read: (reader, deadlines) => ({
      kind: "renewEdge",
      ...readEdgeKey(reader),
      deadline: deadlines.read(reader),
    }),
  },
  deleteEdge: {
    code: 9,
    write: writeEdgeKey,
    read: (reader) => ({ kind: "deleteEdge", ...readEdgeKey(reader) }),
  },
  setHalfLife: {
    code: 10,
    write(writer, { label, halfLifeMs }) {
      writer.string(label);
      writer.double(halfLifeMs);
    },
    read: (reader) => ({
      kind: "setHalfLife",
      label: reader.string(),
      halfLifeMs: reader.double(),
    }),
  },
};

function edgeWrite<Kind extends "addEdge" | "putEdge">(kind: Kind, code: number): CodecOf<Kind> {
  const codec: CodecOf<"addEdge" | "putEdge"> = {
    code,
    write(writer, command, deadlines) {
      writeEdgeKey(writer, command);
      writeNumber(writer, command.weight, 0);
      deadlines.write(writer, command.deadline);
      writeNumber(writer, command.eventTimeMs, NaN);
    },
    read: (reader, deadlines) => ({
      kind,
      tail: reader.string(),
      head: reader.string(),
      label: reader.string(),
      weight: readNumber(reader, 0),
      deadline: deadlines.read(reader),
      eventTimeMs: readNumber(reader, NaN),
    }),
  };
  return codec as CodecOf<Kind>;
}

function edgesWrite<Kind extends "addEdges" | "putEdges">(kind: Kind, code: number): CodecOf<Kind> {
  const codec: CodecOf<"addEdges" | "putEdges"> = {
    code,
    write(writer, command, deadlines) {
      writeKeys(writer, command.keys);
      writePositions(writer, command.tails);
      writePositions(writer, command.heads);
      writeNumbers(writer, command.weights);
      writePositions(writer, command.labels);
      writeStrings(writer, command.labelNames);
      writer.uint32(command.deadlines.length);
      for (const deadline of command.deadlines) deadlines.write(writer, deadline);
      writeNumbers(writer, command.eventTimesMs);
    },
    read: (reader, deadlines) => ({
      kind,
      keys: readStrings(reader),
      tails: readNumbers(reader),
      heads: readNumbers(reader),
      weights: readNumbers(reader),
      labels: readNumbers(reader),
      labelNames: readStrings(reader),
      deadlines: readList(reader, () => deadlines.read(reader)),
      eventTimesMs: readNumbers(reader),
    }),
  };
  return codec as CodecOf<Kind>;
}

function writeEdgeKey(writer: Writer, { tail, head, label }: EdgeKey): void {
  writer.string(tail);
  writer.string(head);
  writer.string(label);
}

function readEdgeKey(reader: Reader): EdgeKey {
  return { tail: reader.string(), head: reader.string(), label: reader.string() };
}
