import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** A TCP relay to a port on loopback. Set `onAnswer` to take over what the server sends. */
export async function relayTo(port) {
  const sockets = [];
  const relay = { onAnswer: undefined, cut: () => sockets.forEach((socket) => socket.destroy()) };
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: "127.0.0.1", port, noDelay: true });
    sockets.push(client, upstream);
    for (const socket of [client, upstream]) socket.on("error", () => {});
    client.pipe(upstream);
    upstream.on("data", (chunk) => (relay.onAnswer ? relay.onAnswer(chunk) : client.write(chunk)));
    upstream.on("close", () => client.end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    relay.cut();
  });
  return Object.assign(relay, { address: `127.0.0.1:${server.address().port}` });
}
