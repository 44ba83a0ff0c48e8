// Node can make keys but not certificates, and the tests should need nothing beside Node.
import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";

const hex = (text) => Buffer.from(text, "hex");

function der(tag, ...parts) {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 128 ? [size] : size < 256 ? [0x81, size] : [0x82, size >> 8, size & 255];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

const sequence = (...parts) => der(0x30, ...parts);
const ECDSA_WITH_SHA256 = sequence(der(0x06, hex("2a8648ce3d040302")));
const COMMON_NAME = der(0x06, hex("550403"));

/** A version 1 X.509 certificate for `name`, and its key, as PEM. */
export function selfSigned(name) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const subject = sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, Buffer.from(name)))));
  const validity = sequence(
    der(0x17, Buffer.from("200101000000Z")),
    der(0x18, Buffer.from("99991231235959Z")),
  );
  const keyInfo = publicKey.export({ type: "spki", format: "der" });
  const body = sequence(
    der(0x02, hex("01")),
    ECDSA_WITH_SHA256,
    subject,
    validity,
    subject,
    keyInfo,
  );
  const signature = der(0x03, hex("00"), sign("sha256", body, privateKey));
  return {
    cert: new X509Certificate(sequence(body, ECDSA_WITH_SHA256, signature)).toString(),
    key: privateKey.export({ type: "pkcs8", format: "pem" }),
  };
}
