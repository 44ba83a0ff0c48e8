import { LanternError } from "@lantern/core/internal/api";
import type { Settings } from "../settings/table.js";
import { BrowserGuard } from "./browser-guard.js";
import { isLoopback } from "./loopback.js";

type Exposure = Pick<Settings, "insecure" | "allowOrigins" | "allowHosts">;

/** Fails if listening on `address` would offer an open server to the network by accident. */
export function guardFor(address: string, isOpen: boolean, settings: Exposure): BrowserGuard {
  const { insecure, allowOrigins, allowHosts } = settings;
  const isLocal = isLoopback(address);
  if (isOpen && !isLocal && !insecure) {
    throw new LanternError(
      "FAILED_PRECONDITION",
      `anyone who can reach ${address} could read and change the graph: give --write-tokens, ` +
        "--token-file, --tls-client-ca or --open-id, or --insecure if the network is trusted",
    );
  }
  // Credentials stop a rebound page by themselves, and on a network the server's names are unknown.
  const checksHost = allowHosts.length > 0 || (isOpen && isLocal);
  return new BrowserGuard(allowOrigins, checksHost ? allowHosts : undefined);
}
