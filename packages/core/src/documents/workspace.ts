import type { VertexTest } from "../queries/edge-picker.js";
import type { GraphState } from "../store/graph-state.js";
import type { Store } from "../store/store.js";
import { Channels, STATE_CHANNEL } from "./channels.js";
import { type Append, Committer } from "./committer.js";
import { Draft } from "./draft.js";
import { Indexes } from "./indexes.js";
import type { DocumentHost, RecordChanges } from "./state/host.js";
import type { MessageRecord } from "./state/message-log.js";
import type { WriteOptions } from "./types.js";
import { compileWhere } from "./where.js";

/** What one process keeps beside the replicated state: indexes, subscribers and writers' queues. */
export class Workspace implements DocumentHost {
  readonly store: Store;
  readonly indexes: Indexes;
  readonly channels: Channels;
  readonly committer: Committer;

  constructor(store: Store, append: Append) {
    this.store = store;
    this.indexes = new Indexes(store);
    this.channels = new Channels(store);
    this.committer = new Committer(append);
    store.documentHost = this;
    store.changes.onReplaced = (graph) => {
      this.channels.failAll();
      this.#refreshIndexes(graph);
    };
    this.rulesChanged();
  }

  /** `fill` runs again, with a new draft, each time the write has to be planned again. */
  write<Result>(
    options: WriteOptions<Result>,
    fill: (draft: Draft) => Result | Promise<Result>,
  ): Promise<Result> {
    return this.committer.commit(async () => {
      let graph: GraphState, draft: Draft, result: Result;
      // The versions that a draft assumes mean nothing in a graph that has replaced its own.
      do {
        graph = this.store.graph;
        draft = new Draft(this.store, options);
        result = await fill(draft);
      } while (graph !== this.store.graph);
      const { docs, connections, deletedDocs, deletedConnections } = draft.command;
      const writes = docs.length + connections.length;
      if (writes > 0) this.store.checkGrowth?.();
      const isEmpty = writes + deletedDocs.length + deletedConnections.length === 0;
      return { command: isEmpty ? undefined : draft.command, result };
    }, options);
  }

  compileWhere(source: string): VertexTest {
    return compileWhere(this.store, source);
  }

  get wantsChanges(): boolean {
    return this.channels.subscriberCount(STATE_CHANNEL) > 0;
  }

  recordsChanged(changes: RecordChanges): void {
    this.channels.publish(STATE_CHANNEL, changes);
  }

  messageSent(message: MessageRecord): void {
    this.channels.publish(message.channel, message);
  }

  rulesChanged(): void {
    this.#refreshIndexes(this.store.graph);
  }

  #refreshIndexes({ documents }: GraphState): void {
    try {
      this.indexes.refresh(documents);
    } catch {
      // Rules from a backup or a newer node may not compile here. Each call that needs them says so.
    }
  }
}
