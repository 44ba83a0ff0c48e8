// The documents' records. Each starts with a tag and stands alone, so they also serve a digest.
import { captureDocuments, DocumentLoader, type DocumentSink } from "@lantern/core/internal/engine";
import type { Reader } from "@lantern/core/internal/wire";
import * as fields from "./document-fields.js";
import { readNumber, readStrings, writeNumber, writeStrings } from "./fields.js";
import { newer } from "./format-errors.js";
import type { RecordSink, Section } from "./section.js";

const HEADER = 0;
const DOC = 1;
const CONNECTION = 2;
const MESSAGE = 3;

/** A step writes about this much, counting each item as RECORD_BYTES besides its text. */
const BYTES_PER_STEP = 2 ** 18;
const RECORD_BYTES = 256;

export const documentsSection: Section = {
  name: "documents",
  version: 1,
  capture(store, sink) {
    const items = captureDocuments(store.graph, recordsFor(sink));
    return {
      step() {
        for (let bytes = 0; bytes < BYTES_PER_STEP;) {
          const item = items.next();
          if (item.done) return false;
          bytes += RECORD_BYTES + item.value;
        }
        return true;
      },
    };
  },
  load(store) {
    const loader = new DocumentLoader(store.graph);
    return { read: (reader) => readRecord(reader, loader) };
  },
};

function recordsFor(sink: RecordSink): DocumentSink {
  const { writer } = sink;
  const record = (tag: number, version: number, writeRest: () => void): void => {
    writer.uint32(tag);
    writeNumber(writer, version, 0);
    writeRest();
    sink.endRecord();
  };
  return {
    header: ({ version, rulesVersion, rules, docTypes, connectionTypes }) =>
      record(HEADER, version, () => {
        writeNumber(writer, rulesVersion, 0);
        fields.writeRules(writer, rules);
        writeStrings(writer, docTypes);
        writeStrings(writer, connectionTypes);
      }),
    doc: (ref, version) => record(DOC, version, () => fields.writeRef(writer, ref)),
    connection: (connection, version, writtenAtMs) =>
      record(CONNECTION, version, () => {
        fields.writeConnection(writer, connection);
        writer.double(writtenAtMs);
      }),
    message: ({ version, user, method, channel, text, timeMs, deadline }) =>
      record(MESSAGE, version, () => {
        fields.writeRef(writer, user);
        for (const part of [method, channel, text]) writer.string(part);
        writer.double(timeMs);
        writer.double(deadline);
      }),
  };
}

function readRecord(reader: Reader, loader: DocumentSink): void {
  const tag = reader.uint32();
  const version = readNumber(reader, 0);
  switch (tag) {
    case HEADER:
      return loader.header({
        version,
        rulesVersion: readNumber(reader, 0),
        rules: fields.readRules(reader),
        docTypes: readStrings(reader),
        connectionTypes: readStrings(reader),
      });
    case DOC:
      return loader.doc(fields.readRef(reader), version);
    case CONNECTION:
      return loader.connection(fields.readConnection(reader), version, reader.double());
    case MESSAGE:
      return loader.message({
        version,
        user: fields.readRef(reader),
        method: reader.string(),
        channel: reader.string(),
        text: reader.string(),
        timeMs: reader.double(),
        deadline: reader.double(),
      });
    default:
      throw newer(`a document record of kind ${tag}`);
  }
}
