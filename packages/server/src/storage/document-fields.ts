// The parts that document commands and the documents' section of a snapshot are both made of.
import type { Ref, RuleLists } from "@lantern/core/internal/documents";
import {
  type ConnectionWrite,
  type Content,
  RULE_FIELDS,
  ruleListsOf,
  RULE_KINDS,
  rowsOf,
  type RuleRow,
} from "@lantern/core/internal/engine";
import type { Reader, Writer } from "@lantern/core/internal/wire";
import { readList, readNumber, writeNumber } from "./fields.js";

export function writeList<T>(
  writer: Writer,
  items: readonly T[],
  writeItem: (writer: Writer, item: T) => void,
): void {
  writer.uint32(items.length);
  for (const item of items) writeItem(writer, item);
}

export function writeRef(writer: Writer, { gtype, gid }: Ref): void {
  writer.string(gtype);
  writer.string(gid);
}

export function readRef(reader: Reader): Ref {
  return { gtype: reader.string(), gid: reader.string() };
}

export function writeContent(writer: Writer, content: Content): void {
  writeRef(writer, content);
  writer.string(content.text);
  writeNumber(writer, content.deadline, Infinity);
}

export function readContent(reader: Reader): Content {
  const { gtype, gid } = readRef(reader);
  return { gtype, gid, text: reader.string(), deadline: readNumber(reader, Infinity) };
}

export function writeConnection(writer: Writer, connection: ConnectionWrite): void {
  writeContent(writer, connection);
  writer.bool(connection.directed);
  writeRef(writer, connection.from);
  writeRef(writer, connection.to);
  writeNumber(writer, connection.weight, 1);
}

export function readConnection(reader: Reader): ConnectionWrite {
  const { gtype, gid, text, deadline } = readContent(reader);
  const [directed, from, to] = [reader.bool(), readRef(reader), readRef(reader)];
  return { gtype, gid, text, deadline, directed, from, to, weight: readNumber(reader, 1) };
}

export function writeRules(writer: Writer, rules: RuleLists): void {
  for (const kind of RULE_KINDS) {
    writeList(writer, rowsOf(rules, kind), (_, row) => {
      for (const field of RULE_FIELDS[kind].texts) writer.string(row[field] as string);
      for (const field of RULE_FIELDS[kind].flags) writer.bool(row[field] as boolean);
    });
  }
}

export function readRules(reader: Reader): RuleLists {
  return ruleListsOf((kind) =>
    readList(reader, () => {
      const row: RuleRow = {};
      for (const field of RULE_FIELDS[kind].texts) row[field] = reader.string();
      for (const field of RULE_FIELDS[kind].flags) row[field] = reader.bool();
      return row;
    }),
  );
}
