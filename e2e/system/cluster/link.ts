import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A proxy to a loopback port. While it is cut it drops everything in silence, as a dead link does. */
export async function linkTo(port: number) {
  const sockets = new Set();
  let isCut = false;
  let answeredCount = 0;
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: "127.0.0.1", port, noDelay: true });
    far.once("data", () => answeredCount++);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on("error", () => {});
      from.on("data", (chunk) => isCut || to.write(chunk));
      from.on("close", () => sockets.delete(from) && (isCut || to.destroy()));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const reset = () => sockets.forEach((socket) => socket.destroy());
  return {
    url: `nats://127.0.0.1:${server.address().port}`,
    /** The connections on which the far end has said something. */
    answeredCount: () => answeredCount,
    cut: () => void (isCut = true),
    mend() {
      reset();
      isCut = false;
    },
    close() {
      server.close();
      reset();
    },
  };
}
