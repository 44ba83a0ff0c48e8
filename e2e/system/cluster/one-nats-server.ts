import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { afterAll, onTestFinished } from "vitest";
import { startNats } from "./nats-servers.js";

/** A real NATS server for all the clusters of a test file. */
export async function oneNatsServer() {
  const nats = await startNats(1);
  afterAll(nats.stop);
  let clusterCount = 0;

  /** Returns a function that adds a node to a new cluster. */
  function newCluster(shared = {}) {
    const clusterName = `c${++clusterCount}`;
    let nodeCount = 0;
    const join = async (options = {}) => {
      const nodeName = `node-${nodeCount++}`;
      const server = await createServer({
        port: 0,
        nats: nats.urls,
        natsReplicas: 1,
        clusterName,
        nodeName,
        ...shared,
        ...options,
      });
      const db = connect(server.url, { consistency: "strong", retries: 0 });
      onTestFinished(() => db.close().then(server.close));
      return { url: server.url, db, close: server.close };
    };
    return Object.assign(join, {
      stream: `LANTERN_${clusterName}`,
      subject: `lantern.${clusterName}.write`,
    });
  }

  const firstKept = (stream) =>
    nats.asOperator(async (manager) => (await manager.streams.info(stream)).state.first_seq);

  return { nats, newCluster, firstKept };
}

export function post(node, path, body, headers = {}) {
  const init = {
    method: "POST",
    body: JSON.stringify(body),
    headers: { "content-type": "application/json", ...headers },
  };
  return fetch(`${node.url}/${path}`, init);
}
