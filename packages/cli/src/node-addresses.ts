import { quote } from "@lantern/core/internal/api";
import { UsageError } from "./usage-error.js";

/** Reads `--host`: one server, or a cluster's nodes with commas between. Gives each as `host:port`. */
export function nodeAddresses(hosts: string, defaultPort: number): string[] {
  if (hosts.includes("/")) {
    throw new UsageError(`--host takes names or addresses, not ${quote(hosts)}: use --tls for TLS`);
  }
  return hosts.split(",").map((given) => {
    const host = given.trim();
    if (host === "") throw new UsageError(`--host has an empty name in ${quote(hosts)}`);
    if (/^([^:]*|\[.*\]):\d+$/.test(host)) return host;
    const isBareIpv6 = /:.*:/.test(host) && !host.startsWith("[");
    return `${isBareIpv6 ? `[${host}]` : host}:${defaultPort}`;
  });
}
