// Keeps graph writes off what documents own, or they would bypass the rules. A write is checked
// when it is planned, for a clear error, and again when it is applied, since a document may have
// been made in between.
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import { cell, type Command, type Outcome } from "../../store/commands.js";
import type { EdgeKey } from "../../store/requests.js";
import type { DocumentState } from "./document-state.js";
import type { DocRecord } from "./records.js";
import { refOfVertexKey } from "./refs.js";

/** The outcome of a graph command that was not applied. No weight or count is ever NaN. */
export const REFUSED = NaN;

export function refusal(problem: string): LanternError {
  return new LanternError("FAILED_PRECONDITION", `${problem}: change it through the document API`);
}

/** The error for an outcome, if it stands for one. */
export function refusalOf(outcome: Outcome): LanternError | undefined {
  if (!Number.isNaN(outcome)) return undefined;
  return refusal("a vertex or an edge of this write has just come to belong to a document");
}

/** What the command would change that it may not, in words. */
export function findTrespass(
  state: DocumentState,
  command: Command,
  timeMs: number,
): string | undefined {
  switch (command.kind) {
    case "putVertices":
      return command.ifAbsent ? undefined : amongVertices(state, command.keys, timeMs);
    case "deleteVertices":
      return amongVertices(state, command.keys, timeMs);
    case "renewVertex":
      return amongVertices(state, [command.key], timeMs);
    case "addEdge":
    case "putEdge":
    case "renewEdge":
    case "deleteEdge":
      return atEdge(state, command, timeMs);
    case "addEdges":
    case "putEdges": {
      const { keys, tails, heads, labels, labelNames } = command;
      if (!labelNames.some((label) => state.connections.types.has(label))) return undefined;
      for (let row = 0; row < tails.length; row++) {
        const label = labelNames[cell(labels, row)];
        const problem = atEdge(
          state,
          { tail: keys.at(tails[row])!, head: keys.at(heads[row])!, label },
          timeMs,
        );
        if (problem !== undefined) return problem;
      }
      return undefined;
    }
    default:
      return undefined;
  }
}

export function docAtKey(state: DocumentState, key: string, timeMs: number): DocRecord | undefined {
  const ref = refOfVertexKey(key);
  return ref && state.docs.findLive(ref, timeMs);
}

function amongVertices(state: DocumentState, keys: string[], timeMs: number): string | undefined {
  const owned = keys.find((key) => docAtKey(state, key, timeMs) !== undefined);
  return owned === undefined ? undefined : `the vertex ${quote(owned)} is a document`;
}

function atEdge(
  state: DocumentState,
  { tail, head, label }: EdgeKey,
  timeMs: number,
): string | undefined {
  if (!state.connections.types.has(label)) return undefined;
  const from = docAtKey(state, tail, timeMs);
  const to = from && docAtKey(state, head, timeMs);
  if (!from || !to || !state.connections.makes(from.node, to.node, label, timeMs)) return undefined;
  return `the ${quote(label)} edge from ${quote(tail)} to ${quote(head)} is made by a connection`;
}
