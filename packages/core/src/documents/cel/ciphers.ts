// Both forms are padded base64url of a random prefix and then the ciphertext. The key is the raw
// bytes of a string: 16, 24 or 32 of them.
import { cfb, gcm } from "@noble/ciphers/aes.js";
import { concatBytes, randomBytes } from "@noble/ciphers/utils.js";
import { fromBase64, fromUtf8, toBase64Url, toUtf8 } from "../../encodings.js";

interface TextCipher {
  encrypt: (key: string, text: string) => string;
  decrypt: (key: string, text: string) => string;
}

function textCipher(mode: typeof cfb | typeof gcm, prefixBytes: number): TextCipher {
  return {
    encrypt(key, text) {
      const prefix = randomBytes(prefixBytes);
      return toBase64Url(concatBytes(prefix, mode(toUtf8(key), prefix).encrypt(toUtf8(text))));
    },
    decrypt(key, text) {
      const bytes = fromBase64(text);
      const prefix = bytes.slice(0, prefixBytes);
      return fromUtf8(mode(toUtf8(key), prefix).decrypt(bytes.slice(prefixBytes)));
    },
  };
}

/** Graphik's form. Nothing shows whether the text was altered. */
export const AES_CFB: TextCipher = textCipher(cfb, 16);
export const AES_GCM: TextCipher = textCipher(gcm, 12);
