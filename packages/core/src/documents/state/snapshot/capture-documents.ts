import type { GraphState } from "../../../store/graph-state.js";
import type { AnyRecord } from "../records.js";
import { compareRefs, compareText } from "../refs.js";
import type { DocumentSink } from "./document-sink.js";

/**
 * Gives the sink what is live now, one item at each step, whatever is written between steps. Each
 * step yields the length of the text that it gave.
 */
export function captureDocuments(graph: GraphState, sink: DocumentSink): Iterator<number> {
  const { documents: state, timeMs } = graph;
  if (state === undefined || state.version === 0) return [].values();
  const { version, rulesVersion, rules } = state;
  const [docTypes, connectionTypes] = [state.docs, state.connections].map(({ types }) => [
    ...types.keys(),
  ]);
  const docs = state.docs.byRef.view();
  const connections = state.connections.byRef.view();
  const messages = state.messages.byChannel.view();
  // A node moves on with its document, so one that was written since is looked up as it was.
  const wasLive = (doc: AnyRecord): boolean => {
    const isUnchanged = doc.version <= version && doc.deadline !== 0;
    return (isUnchanged ? doc : docs.find((other) => compareRefs(other, doc))!).deadline > timeMs;
  };

  return (function* () {
    for (const types of [docTypes, connectionTypes]) types.sort(compareText);
    sink.header({ version, rulesVersion, rules, docTypes, connectionTypes });
    for (const doc of docs.scan()) {
      if (doc.deadline > timeMs) sink.doc(doc, doc.version);
      yield 0;
    }
    for (const connection of connections.scan()) {
      const [from, to] = [connection.from.record, connection.to.record];
      if (connection.deadline > timeMs && wasLive(from) && wasLive(to)) {
        sink.connection({ ...connection, from, to }, connection.version, connection.writtenAtMs);
      }
      yield connection.text.length;
    }
    for (const message of messages.scan()) {
      if (message.deadline > timeMs) sink.message(message);
      yield message.text.length;
    }
  })();
}
