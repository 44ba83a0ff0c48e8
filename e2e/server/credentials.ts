import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { selfSigned } from "../../packages/client/src/test-support/self-signed.js";

/** Files for one test. Writing a name again replaces that file. */
export function credentialFiles() {
  const directory = mkdtempSync(join(tmpdir(), "lantern-credentials-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const write = (name: string, content: string | Uint8Array) => {
    writeFileSync(join(directory, name), content);
    return join(directory, name);
  };
  /** A new certificate that is its own authority, as PEM and as the server's options. */
  const certify = (name: string) => {
    const pem = selfSigned(name);
    return {
      ...pem,
      tlsCert: write(`${name}.crt`, pem.cert),
      tlsKey: write(`${name}.key`, pem.key),
    };
  };
  return { write, certify };
}
