import { jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Ports below the range that the system hands out, so that a killed server gets its own back. */
export async function reservePorts(count: number): Promise<number[]> {
  const ports = new Set<number>();
  while (ports.size < count) {
    const port = 10_000 + Math.floor(Math.random() * 20_000);
    const server = createServer().listen(port, "127.0.0.1");
    const isFree = await once(server, "listening").then(
      () => true,
      () => false,
    );
    if (isFree) await once(server.close(), "close").then(() => ports.add(port));
  }
  return [...ports];
}

/** Real nats-server processes with JetStream, on loopback. More than one form a cluster. */
export async function startNats(count: number, flags: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), "lantern-nats-"));
  const ports = await reservePorts(2 * count);
  const routes = ports.slice(count).map((port) => `nats://127.0.0.1:${port}`);
  const servers = ports.slice(0, count).map((port, index) => {
    const name = `nats-${index}`;
    const storeDir = join(folder, name);
    const own = [
      "--name",
      name,
      "--addr",
      "127.0.0.1",
      "--port",
      `${port}`,
      "--jetstream",
      "--store_dir",
      storeDir,
    ];
    const joining = [
      "--cluster_name",
      "test",
      "--cluster",
      routes[index],
      "--routes",
      routes.join(","),
    ];
    let child, exited;
    return {
      name,
      port,
      storeDir,
      url: `nats://127.0.0.1:${port}`,
      async start() {
        const PATH = `${process.env.PATH}:/usr/sbin`;
        child = spawn("nats-server", [...own, ...(count > 1 ? joining : []), ...flags], {
          stdio: "ignore",
          env: { PATH },
        });
        await once(child, "spawn").catch(() => {
          throw new Error(
            "nats-server is not on PATH. Install it with: apt-get install nats-server",
          );
        });
        exited = once(child, "exit");
      },
      signal: (signal) => child.kill(signal),
      stop: (signal = "SIGKILL") => (child.kill(signal), exited),
    };
  });
  await Promise.all(servers.map((server) => server.start()));
  const urls = servers.map((server) => server.url);
  return {
    servers,
    urls,
    /** Runs `use` with a JetStream manager and a connection, as an operator would. */
    async asOperator(use) {
      const nats = await connect({
        servers: urls,
        waitOnFirstConnect: true,
        reconnectTimeWait: 100,
        maxReconnectAttempts: 100,
      });
      try {
        return await use(await jetstreamManager(nats), nats);
      } finally {
        await nats.close();
      }
    },
    async stop() {
      await Promise.all(servers.map((server) => server.stop()));
      rmSync(folder, { recursive: true });
    },
  };
}
