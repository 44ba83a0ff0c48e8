import type { HalfLife } from "../../api/types.js";
import { halfLivesOf } from "../../queries/stats.js";
import { setHalfLife } from "../../store/apply-edge-commands.js";
import type { Outcome } from "../../store/commands.js";
import { detach } from "../../store/detach.js";
import type { GraphState } from "../../store/graph-state.js";
import type { Broadcast, DocumentCommand, SetRules, WriteRecords } from "./commands.js";
import { APPLIED, STALE } from "./commands.js";
import { DocumentState } from "./document-state.js";
import type { DocumentHost } from "./host.js";
import { isCurrent, RecordWriter } from "./write-records.js";

type Host = DocumentHost | undefined;

export function applyDocumentCommand(
  graph: GraphState,
  command: DocumentCommand,
  host: Host,
): Outcome {
  const state = (graph.documents ??= new DocumentState());
  switch (command.kind) {
    case "writeRecords":
      return writeRecords(graph, state, command, host);
    case "setRules":
      return setRules(graph, state, command, host);
    case "broadcast":
      return broadcast(graph, state, command, host);
  }
}

function writeRecords(
  graph: GraphState,
  state: DocumentState,
  command: WriteRecords,
  host: Host,
): Outcome {
  const { timeMs } = graph;
  if (!isCurrent(state, command, timeMs)) return STALE;
  state.version++;
  const { user, method } = command;
  const changes = host?.wantsChanges ? { user, method, timeMs, steps: [] } : undefined;
  new RecordWriter(graph, state, changes).write(command);
  if (changes !== undefined) host!.recordsChanged(changes);
  return APPLIED;
}

function setRules(graph: GraphState, state: DocumentState, command: SetRules, host: Host): Outcome {
  const { assumedLabels, labels } = command;
  const current = halfLivesOf(graph);
  const isAsAssumed = ({ label, halfLifeMs }: HalfLife, index: number): boolean =>
    label === assumedLabels[index].label && halfLifeMs === assumedLabels[index].halfLifeMs;
  if (command.rulesVersion !== state.rulesVersion) return STALE;
  if (current.length !== assumedLabels.length || !current.every(isAsAssumed)) return STALE;

  state.rules = command.rules;
  state.rulesVersion = ++state.version;
  const wanted = new Map(current.map(({ label }) => [label, Infinity]));
  for (const { label, halfLifeMs } of labels) wanted.set(label, halfLifeMs);
  for (const [label, halfLifeMs] of wanted)
    setHalfLife(graph, { kind: "setHalfLife", label, halfLifeMs });
  host?.rulesChanged();
  return APPLIED;
}

function broadcast(
  { timeMs }: GraphState,
  state: DocumentState,
  command: Broadcast,
  host: Host,
): Outcome {
  const { user, method, deadline, maxStoredBytes } = command;
  const [channel, text] = [detach(command.channel), detach(command.text)];
  const message = { channel, text, user, method, timeMs, deadline, version: ++state.version };
  if (deadline > timeMs) state.messages.add(message, maxStoredBytes);
  host?.messageSent(message);
  return APPLIED;
}
