import { invalid } from "@lantern/core/internal/api";
import { createPrivateKey, X509Certificate } from "node:crypto";
import {
  createSecureContext,
  createServer,
  type SecureContextOptions,
  type Server,
  type TLSSocket,
} from "node:tls";
import { readSettingFile } from "../settings/read-setting-file.js";
import type { Settings } from "../settings/table.js";

/** A server that does handshakes on the sockets it is handed, and does not listen itself. */
export function createTlsAcceptor(settings: Settings): Server | undefined {
  if (settings.tlsCert === undefined) return undefined;
  return createServer({
    ...readTlsFiles(settings),
    requestCert: settings.tlsClientCa !== undefined,
    rejectUnauthorized: true,
    ALPNProtocols: ["h2", "http/1.1"],
  });
}

/** What it returns is known to work. */
export function readTlsFiles({ tlsCert, tlsKey, tlsClientCa }: Settings): SecureContextOptions {
  const options: SecureContextOptions = {
    cert: readCertificates("TLS certificate", tlsCert!),
    key: readSettingFile("TLS key", tlsKey!),
    ca: tlsClientCa === undefined ? undefined : readCertificates("client CA", tlsClientCa),
    minVersion: "TLSv1.2",
  };
  try {
    createSecureContext(options);
    // A key of another kind than the certificate's passes that, and fails every handshake.
    const certificate = new X509Certificate(options.cert as string);
    if (certificate.checkPrivateKey(createPrivateKey(options.key as string))) return options;
    throw new Error("they are not a pair");
  } catch (error) {
    const reason = (error as Error).message;
    throw invalid(`${tlsKey} is not an unencrypted PEM key for ${tlsCert}: ${reason}`);
  }
}

/** Node takes any text as a list of authorities, and would then refuse every client in silence. */
function readCertificates(what: string, path: string): string {
  const pem = readSettingFile(what, path);
  try {
    new X509Certificate(pem);
  } catch {
    throw invalid(`the ${what} ${path} holds no PEM certificate`);
  }
  return pem;
}

export function certificateNameOf(socket: TLSSocket): string | undefined {
  if (!socket.authorized) return undefined;
  const { subject, subjectaltname, fingerprint256 } = socket.getPeerCertificate();
  return String(subject?.CN ?? subjectaltname ?? fingerprint256);
}
