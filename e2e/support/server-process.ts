import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { cleanEnvironment } from "./cli.js";

export const SERVER_BIN = fileURLToPath(
  new URL("../../packages/server/bin/lantern-server.js", import.meta.url),
);

export interface ServerProcess {
  port: number;
  /** Such as `http://127.0.0.1:40123`. */
  url: string;
  /** Such as `127.0.0.1:40123`. */
  address: string;
  child: ChildProcess;
  /** What it has logged so far. */
  logs: Record<string, unknown>[];
  /** Sends the signal, and resolves to the exit code once it has gone: null if it was killed. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/**
 * Starts the built `lantern-server` on a free loopback port, unless `flags` name one. If it exits
 * before it listens, this rejects with what it wrote to standard error.
 */
export async function startServerProcess(
  flags: string[] = [],
  env: Record<string, string> = {},
): Promise<ServerProcess> {
  const child = spawn(process.execPath, [SERVER_BIN, ...flags], {
    env: cleanEnvironment({ LANTERN_PORT: "0", ...env }),
    stdio: ["ignore", "pipe", "pipe"],
  });
  const kill = (): void => void child.kill("SIGKILL");
  process.once("exit", kill);
  const exited = once(child, "close").then(([code]) => {
    process.off("exit", kill);
    return code as number | null;
  });
  let errors = "";
  child.stderr.on("data", (chunk: Buffer) => (errors += chunk.toString()));

  const logs: Record<string, unknown>[] = [];
  const { port, url } = await new Promise<{ port: number; url: string }>((resolve, reject) => {
    createInterface({ input: child.stdout }).on("line", (line) => {
      const entry = JSON.parse(line) as { msg: string; port: number; url: string };
      logs.push(entry);
      if (entry.msg === "listening") resolve(entry);
    });
    void exited.then((code) => reject(new Error(`lantern-server exited with ${code}: ${errors}`)));
  });
  child.stderr.pipe(process.stderr, { end: false });

  const stop = (signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> => {
    child.kill(signal);
    return exited;
  };
  return { port, url, address: new URL(url).host, child, logs, stop };
}
