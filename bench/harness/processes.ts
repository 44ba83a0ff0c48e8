// The servers that suites measure, each a process of its own on a free loopback port.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createConnection, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

const LANTERN_SERVER = join(import.meta.dirname, "../../packages/server/bin/lantern-server.js");

export interface Peer {
  port: number;
  address: string;
  child: ChildProcess;
  residentBytes(): number;
  stop(): Promise<void>;
}

/** The built server, with no Node flags. */
export function startLantern(flags: string[] = []): Promise<Peer> {
  return startPeer(process.execPath, (port) => [LANTERN_SERVER, "--port", `${port}`, ...flags]);
}

export function startRedis(flags: string[] = []): Promise<Peer> {
  const inMemory = ["--bind", "127.0.0.1", "--save", ""];
  return startPeer("redis-server", (port) => ["--port", `${port}`, ...inMemory, ...flags]);
}

/** Resolves once the port accepts connections. */
export async function startPeer(
  command: string,
  argsFor: (port: number) => string[],
): Promise<Peer> {
  const port = await freePort();
  const child = spawn(command, argsFor(port), { stdio: ["ignore", "ignore", "inherit"] });
  await once(child, "spawn").catch(() => {
    throw new Error(`${command} is not installed. On Debian: apt-get install ${command}`);
  });
  const kill = (): void => void child.kill("SIGKILL");
  process.once("exit", kill);
  const exited = once(child, "exit").then(() => void process.off("exit", kill));
  while (!(await accepts(port))) {
    if (child.exitCode !== null) throw new Error(`${command} exited with ${child.exitCode}`);
    await setTimeout(20);
  }
  return {
    port,
    address: `127.0.0.1:${port}`,
    child,
    residentBytes: () => 1024 * Number(execFileSync("ps", ["-o", "rss=", "-p", `${child.pid}`])),
    stop() {
      child.kill("SIGTERM");
      return exited;
    },
  };
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

function accepts(port: number): Promise<boolean> {
  const socket = createConnection(port, "127.0.0.1");
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
