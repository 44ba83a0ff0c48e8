import { mustBe, required } from "../api/arguments.js";
import { LanternError } from "../lantern-error.js";
import type { Store } from "../store/store.js";
import { STATE_CHANNEL } from "./channels.js";
import { checkName, checkRef, deadlineOf, toJsonText } from "./checks.js";
import type { Append } from "./committer.js";
import { CompiledRules, type MethodAuthorizers } from "./compiled-rules.js";
import { findOrFail } from "./find-record.js";
import { currentRules, planRules } from "./plan-rules.js";
import { Records } from "./records.js";
import { Search } from "./search.js";
import { Adjacency } from "./sources.js";
import type { DocRecord } from "./state/records.js";
import { refOf } from "./state/refs.js";
import { traverse } from "./traverse.js";
import type * as api from "./types.js";
import { userRef } from "./state/users.js";
import { Workspace } from "./workspace.js";

export interface DocumentsOptions {
  /** How long a broadcast can be replayed. 0 stores none. Default: one day. */
  messageRetentionMs?: number;
  /** The stored broadcasts of all channels. The oldest make way. Default: 64 MiB. */
  maxStoredMessageBytes?: number;
}

type Connections = api.Page<api.Connection>;

/** The documents of one store, with their connections, rules and channels. */
export class Documents {
  readonly docs: Records<api.Doc, api.DocInput>;
  readonly connections: Records<api.Connection, api.ConnectionInput>;
  readonly #store: Store;
  readonly #workspace: Workspace;
  readonly #retention: Required<DocumentsOptions>;

  /** Use `openDocuments`. A store can have only one of these. */
  constructor(store: Store, append: Append, options: DocumentsOptions = {}) {
    const { messageRetentionMs = 86_400_000, maxStoredMessageBytes = 64 * 2 ** 20 } = options;
    this.#retention = { messageRetentionMs, maxStoredMessageBytes };
    for (const [name, value] of Object.entries(this.#retention)) {
      if (!(typeof value === "number" && value >= 0)) throw mustBe(name, "0 or more", value);
    }
    this.#store = store;
    this.#workspace = new Workspace(store, append);
    this.docs = new Records(this.#workspace, "document");
    this.connections = new Records(this.#workspace, "connection");
  }

  /** The user's own document, which is made if there is none. */
  async me(options: api.WriteOptions<void> = {}): Promise<api.Doc> {
    for (;;) {
      const doc = this.docs.get(userRef(options.user));
      if (doc !== undefined) return doc;
      await this.#workspace.write(options, (draft) => draft.needUser());
    }
  }

  /** Those that start at the document, and its undirected ones. */
  connectionsFrom(
    doc: api.Ref,
    selection: api.Selection,
    options?: api.ReadOptions,
  ): Promise<Connections> {
    return this.#connectionsAt(doc, "from", selection, options);
  }

  /** Those that end at the document, and its undirected ones. */
  connectionsTo(
    doc: api.Ref,
    selection: api.Selection,
    options?: api.ReadOptions,
  ): Promise<Connections> {
    return this.#connectionsAt(doc, "to", selection, options);
  }

  /** Makes a new connection to each document on one page of the search. */
  connectMatches(
    filter: api.Filter,
    connection: Omit<api.ConnectionInput, "ref" | "to"> & { gtype: string },
    options: api.WriteOptions<Connections> = {},
  ): Promise<Connections> {
    return this.#workspace.write(options, (draft) => {
      const ref = { gtype: checkName("gtype", connection.gtype) };
      const from = checkRef("from", connection.from);
      return this.docs.mapMatches(filter, options, (record) => {
        draft.dependOn("document", record);
        const input = { ...connection, ref, from, to: refOf(record) };
        return draft.write("connection", "create", input) as api.Connection;
      });
    });
  }

  /** Walks the connections from a root, and gives each document once. */
  traverse(request: api.TraverseOptions, options: api.ReadOptions = {}): Promise<api.Traversal[]> {
    return traverse(this.#store, request, options);
  }

  rules(): api.Rules {
    return currentRules(this.#store);
  }

  /** All or nothing. New indexes are built in the background, and a search of one waits for it. */
  setRules(rules: api.RulesInput, options: api.WriteOptions<api.Rules> = {}): Promise<api.Rules> {
    return this.#workspace.committer.commit(() => planRules(this.#store, rules), options);
  }

  /** @internal The server runs these. */
  authorizersOf(method: string): MethodAuthorizers | undefined {
    const rules = this.#store.graph.documents?.rules;
    return rules && CompiledRules.of(rules).authorizers.get(method);
  }

  broadcast(
    channel: string,
    data: api.Attributes,
    options: api.WriteOptions<void> = {},
  ): Promise<void> {
    return this.#workspace.committer.commit(() => {
      if (checkName("channel", channel) === STATE_CHANNEL) {
        throw new LanternError("PERMISSION_DENIED", 'only the store itself sends to "state"');
      }
      this.#store.checkGrowth?.();
      const command = {
        kind: "broadcast" as const,
        user: checkRef("user", userRef(options.user)),
        method: options.method ?? "",
        channel,
        text: toJsonText("data", required("data", data), this.#store.limits),
        deadline: deadlineOf({ ttlMs: this.#retention.messageRetentionMs }, this.#store.now())!,
        maxStoredBytes: this.#retention.maxStoredMessageBytes,
      };
      return { command, result: undefined };
    }, options);
  }

  /** Collects a channel's messages from now on. Aborting the signal ends a loop over it. */
  stream(
    filter: api.StreamFilter,
    options: api.ReadOptions = {},
  ): AsyncGenerator<api.Message, void> {
    return this.#workspace.channels.stream(filter, options);
  }

  subscriberCount(channel: string): number {
    return this.#workspace.channels.subscriberCount(channel);
  }

  /** Stops any index that is being built. */
  close(): void {
    this.#workspace.indexes.close();
  }

  async #connectionsAt(
    ref: api.Ref,
    end: "from" | "to",
    selection: api.Selection,
    options: api.ReadOptions = {},
  ): Promise<Connections> {
    const search = new Search(this.#store, selection, options);
    const gtype = checkName("gtype", selection.gtype);
    const { node } = findOrFail(this.#store, "document", checkRef("doc_ref", ref)) as DocRecord;
    return search.page(
      new Adjacency(this.#store.graph.documents!.connections).source(node, end, gtype),
    );
  }
}
