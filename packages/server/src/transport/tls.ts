import { invalid } from "@lantern/core/internal/api";
import { X509Certificate } from "node:crypto";
import { createServer, type Server, type TLSSocket } from "node:tls";
import { readSettingFile } from "../settings/read-setting-file.js";
import type { Settings } from "../settings/table.js";

/** A server that does handshakes on the sockets it is handed, and does not listen itself. */
export function createTlsAcceptor({ tlsCert, tlsKey, tlsClientCa }: Settings): Server | undefined {
  if (tlsCert === undefined || tlsKey === undefined) return undefined;
  const cert = readCertificates("TLS certificate", tlsCert);
  const key = readSettingFile("TLS key", tlsKey);
  const ca = tlsClientCa === undefined ? undefined : readCertificates("client CA", tlsClientCa);
  try {
    return createServer({
      cert,
      key,
      ca,
      requestCert: ca !== undefined,
      rejectUnauthorized: true,
      minVersion: "TLSv1.2",
      ALPNProtocols: ["h2", "http/1.1"],
    });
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
