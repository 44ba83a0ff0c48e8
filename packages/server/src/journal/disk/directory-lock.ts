// Keeps a second server out of a data directory. Node has no file locks, so the lock is a socket.
//
// Each server listens on a socket of its own in the directory, and only then tries all the others:
// one that answers has a live owner. Of two that start together, at least one finds the other. The
// kernel closes a socket however its process ends and no pid is involved, so this holds after
// SIGKILL, after a reboot and between containers. It does not hold between machines.
import { LanternError } from "@lantern/core/internal/api";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, readdir, realpath, rm, symlink } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SOCKET_NAME = /^lock-[\da-f]{12}\.sock$/;
/** The whole path of a socket must fit in 104 bytes on macOS, and 108 on Linux. */
const MAX_DIRECTORY_BYTES = 75;

/** Resolves to a function that lets go. */
export async function lockDirectory(directory: string): Promise<() => Promise<void>> {
  const name = `lock-${randomBytes(6).toString("hex")}.sock`;
  const server = createServer((socket) => socket.destroy()).unref();
  const unlock = async (): Promise<void> => {
    await new Promise((resolve) => server.close(resolve));
    await rm(join(directory, name), { force: true }).catch(() => {});
  };
  try {
    if (process.platform === "win32") {
      // A pipe is not a file, and its name can have only one listener.
      const hash = createHash("sha256").update(await realpath(directory));
      await once(server.listen(`\\\\.\\pipe\\lantern-${hash.digest("hex")}`), "listening");
      return unlock;
    }
    await withShortPath(directory, async (path) => {
      await once(server.listen(join(path, name)), "listening");
      for (const other of await readdir(path)) {
        if (other === name || !SOCKET_NAME.test(other)) continue;
        if (await hasOwner(join(path, other))) throw inUse(directory);
        await rm(join(path, other), { force: true });
      }
      // In the instant before it listened, another server may have removed it as stale.
      if (!(await hasOwner(join(path, name)))) throw inUse(directory);
    });
    return unlock;
  } catch (error) {
    await unlock();
    throw (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? inUse(directory) : error;
  }
}

async function hasOwner(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, "connect");
    return true;
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (["ECONNREFUSED", "ENOENT", "ENOTSOCK"].includes(code)) return false;
    // An owner that is paused and whose backlog is full, or one that is just letting go.
    if (code === "EAGAIN" || code === "ECONNRESET") return true;
    throw error;
  } finally {
    socket.destroy();
  }
}

async function withShortPath(
  directory: string,
  use: (path: string) => Promise<void>,
): Promise<void> {
  if (Buffer.byteLength(directory) <= MAX_DIRECTORY_BYTES) return use(directory);
  const scratch = await mkdtemp(join(tmpdir(), "lantern-"));
  try {
    await symlink(directory, join(scratch, "d"));
    await use(join(scratch, "d"));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function inUse(directory: string): LanternError {
  const problem = `another Lantern server is using the data directory ${directory}`;
  return new LanternError("FAILED_PRECONDITION", `${problem}: stop it, or choose another`);
}
