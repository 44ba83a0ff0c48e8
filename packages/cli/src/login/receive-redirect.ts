import { LanternError } from "@lantern/core/internal/api";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

const PATH = "/callback";
const PATIENCE_MINUTES = 10;
const HEADERS = { "content-type": "text/plain", "cache-control": "no-store", connection: "close" };

/**
 * Listens on loopback, tells `onListening` where, and resolves to the address to which the provider
 * sends the browser back. A request without our `state` is not that, and ends nothing.
 */
export async function receiveRedirect(
  port: number,
  state: string,
  signal: AbortSignal,
  onListening: (redirectUri: string) => void,
): Promise<URL> {
  const server = createServer();
  await once(server.listen(port, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  let timer: NodeJS.Timeout | undefined;
  try {
    signal.throwIfAborted();
    return await new Promise<URL>((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason as Error));
      const problem = `nobody signed in within ${PATIENCE_MINUTES} minutes`;
      const giveUp = (): void => reject(new LanternError("DEADLINE_EXCEEDED", problem));
      timer = setTimeout(giveUp, 60_000 * PATIENCE_MINUTES);
      server.on("request", ({ url: target = "" }, response) => {
        const url = target.startsWith(`${PATH}?`) ? new URL(origin + target) : undefined;
        if (url?.searchParams.get("state") !== state) {
          response.writeHead(404, HEADERS).end("This is not the sign-in that lantern awaits.\n");
          return;
        }
        response.once("close", () => resolve(url));
        response
          .writeHead(200, HEADERS)
          .end("You can close this tab and return to the terminal.\n");
      });
      onListening(origin + PATH);
    });
  } finally {
    clearTimeout(timer);
    server.close().closeAllConnections();
  }
}
