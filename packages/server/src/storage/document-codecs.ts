// How the document commands are stored. Their codes start at 32, and their layouts never change.
import type {
  Assumption,
  Broadcast,
  LabelHalfLife,
  SetRules,
  WriteRecords,
} from "@lantern/core/internal/engine";
import type { Reader, Writer } from "@lantern/core/internal/wire";
import type { CommandCodec } from "./command-codecs.js";
import * as fields from "./document-fields.js";
import { readList, readNumber, writeNumber } from "./fields.js";

const { readRef, writeList, writeRef } = fields;

const writeRecords: CommandCodec<WriteRecords> = {
  code: 32,
  write(writer, command) {
    writeRef(writer, command.user);
    writer.string(command.method);
    writeNumber(writer, command.rulesVersion, 0);
    writeList(writer, command.assumptions, writeAssumption);
    writeList(writer, command.docs, fields.writeContent);
    writeList(writer, command.connections, fields.writeConnection);
    writeList(writer, command.deletedDocs, writeRef);
    writeList(writer, command.deletedConnections, writeRef);
  },
  read: (reader) => ({
    kind: "writeRecords",
    user: readRef(reader),
    method: reader.string(),
    rulesVersion: readNumber(reader, 0),
    assumptions: readList(reader, () => readAssumption(reader)),
    docs: readList(reader, () => fields.readContent(reader)),
    connections: readList(reader, () => fields.readConnection(reader)),
    deletedDocs: readList(reader, () => readRef(reader)),
    deletedConnections: readList(reader, () => readRef(reader)),
  }),
};

const setRules: CommandCodec<SetRules> = {
  code: 33,
  write(writer, command) {
    writeNumber(writer, command.rulesVersion, 0);
    fields.writeRules(writer, command.rules);
    writeList(writer, command.assumedLabels, writeHalfLife);
    writeList(writer, command.labels, writeHalfLife);
  },
  read: (reader) => ({
    kind: "setRules",
    rulesVersion: readNumber(reader, 0),
    rules: fields.readRules(reader),
    assumedLabels: readHalfLives(reader),
    labels: readHalfLives(reader),
  }),
};

const broadcast: CommandCodec<Broadcast> = {
  code: 34,
  write(writer, command, deadlines) {
    writeRef(writer, command.user);
    for (const text of [command.method, command.channel, command.text]) writer.string(text);
    deadlines.write(writer, command.deadline);
    writeNumber(writer, command.maxStoredBytes, 0);
  },
  read: (reader, deadlines) => ({
    kind: "broadcast",
    user: readRef(reader),
    method: reader.string(),
    channel: reader.string(),
    text: reader.string(),
    deadline: deadlines.read(reader),
    maxStoredBytes: readNumber(reader, 0),
  }),
};

export const DOCUMENT_CODECS = { writeRecords, setRules, broadcast };

function writeAssumption(writer: Writer, assumption: Assumption): void {
  writer.bool(assumption.kind === "connection");
  writeRef(writer, assumption);
  writeNumber(writer, assumption.version, 0);
}

function readAssumption(reader: Reader): Assumption {
  const kind = reader.bool() ? "connection" : "document";
  return { kind, ...readRef(reader), version: readNumber(reader, 0) };
}

function writeHalfLife(writer: Writer, { label, halfLifeMs }: LabelHalfLife): void {
  writer.string(label);
  writer.double(halfLifeMs);
}

function readHalfLives(reader: Reader): LabelHalfLife[] {
  return readList(reader, () => ({ label: reader.string(), halfLifeMs: reader.double() }));
}
