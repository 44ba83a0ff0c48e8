import { LanternError } from "@lantern/core/internal/api";
import { jetstream, JetStreamApiError, jetstreamManager } from "@nats-io/jetstream";
import { Objm } from "@nats-io/obj";
import { hostname } from "node:os";
import type { Journal } from "../journal.js";
import type { JournalContext } from "../open-journal.js";
import { connectNats, patiently } from "./connect-nats.js";
import { lostLog } from "./follower.js";
import { NatsJournal } from "./nats-journal.js";
import { SharedLog } from "./shared-log.js";
import { SnapshotShelf } from "./snapshot-shelf.js";

const REQUEST_TIMEOUT_MS = 2000;
const REPLICAS_NEED_A_CLUSTER = 10074;

/** Joins the cluster, or founds it, and resolves once the store has caught up with its log. */
export async function openNatsJournal(context: JournalContext): Promise<Journal> {
  const { settings } = context;
  const { clusterName, natsReplicas: replicas } = settings;
  const nodeName = settings.nodeName ?? `${hostname()}:${settings.port || `pid-${process.pid}`}`;
  const nats = await connectNats(context, `lantern ${nodeName}`);
  try {
    const options = { timeout: REQUEST_TIMEOUT_MS };
    const manager = await jetstreamManager(nats, { ...options, checkAPI: false });
    const sharedLog = new SharedLog(nats, manager, clusterName);
    const what = `open the JetStream stream ${sharedLog.name} with ${replicas} replicas (see --nats-replicas)`;
    const { shelf, streamId } = await patiently(context, what, async () => {
      if (nats.info?.jetstream !== true && nats.info?.cluster === undefined) {
        throw new LanternError(
          "FAILED_PRECONDITION",
          "NATS has no JetStream: start it with --jetstream",
        );
      }
      const objects = await new Objm(jetstream(nats, options))
        .create(sharedLog.name, { replicas })
        .catch((error: unknown) => {
          if (!(error instanceof JetStreamApiError && error.code === REPLICAS_NEED_A_CLUSTER))
            throw error;
          const problem = `a lone NATS server cannot keep ${replicas} replicas: give --nats-replicas 1`;
          throw new LanternError("FAILED_PRECONDITION", problem);
        });
      const shelf = new SnapshotShelf(objects);
      const { id } = await sharedLog.state();
      if (id === "" && (await shelf.newest()))
        throw lostLog(sharedLog.name, "is gone, though its snapshots are not");
      return { shelf, streamId: id || (await sharedLog.create(replicas)).id };
    });
    const journal = new NatsJournal({ ...context, nats, sharedLog, shelf, streamId, nodeName });
    await journal.start();
    return journal;
  } catch (error) {
    await nats.close();
    throw error;
  }
}
