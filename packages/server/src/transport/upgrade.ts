import { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";

const askedToUpgrade = new WeakSet<IncomingMessage>();

/**
 * Once a server listens for upgrades, Node stops parsing any request that offers one. Some clients
 * offer h2c with every request, so this lets only a WebSocket's handshake count as an upgrade.
 */
export class Http1Request extends IncomingMessage {
  get upgrade(): boolean {
    if (!askedToUpgrade.has(this)) return false;
    const isHandshake =
      this.method === "GET" && this.headers.upgrade?.toLowerCase() === "websocket";
    return isHandshake || this.method === "CONNECT";
  }

  set upgrade(isAsked: boolean) {
    if (isAsked) askedToUpgrade.add(this);
    else askedToUpgrade.delete(this);
  }
}

/** Node gives an upgrade no response. With one, it can be routed and refused like any request. */
export function responseToUpgrade(
  request: IncomingMessage,
  socket: Socket,
): ServerResponse | undefined {
  const response = new ServerResponse(request);
  response.shouldKeepAlive = false;
  response.once("finish", () => socket.destroySoon());
  try {
    response.assignSocket(socket);
    return response;
  } catch {
    // The socket is still answering an earlier request.
    return undefined;
  }
}
