// No message here shows a token, or a line that might hold one.
import { invalid } from "@lantern/core/internal/api";
import { hash, timingSafeEqual } from "node:crypto";
import { type Identity, type Role, ROLES } from "./identity.js";
import { isVisibleAscii } from "./visible-ascii.js";

export interface Grant {
  token: string;
  role: Role;
  /** What logs call the token's holder. */
  name: string;
}

export class Tokens {
  readonly #known: { digest: Buffer; identity: Identity }[] = [];
  readonly #byHeaders = new WeakMap<object, Identity>();

  constructor(grants: Grant[]) {
    for (const { token, role, name } of grants) {
      if (!isVisibleAscii(token)) {
        throw invalid(`${name}: a token must be ASCII letters, digits and punctuation, no spaces`);
      }
      const twin = this.find(token);
      if (twin) throw invalid(`${twin.name} and ${name} are the same token`);
      this.#known.push({ digest: digestOf(token), identity: { name, role } });
    }
  }

  get size(): number {
    return this.#known.length;
  }

  /** Compares digests, and all of them, so that its time tells nothing of any token. */
  find(token: string, headers?: object): Identity | undefined {
    const digest = digestOf(token);
    let found: Identity | undefined;
    for (const known of this.#known) {
      if (timingSafeEqual(known.digest, digest)) found = known.identity;
    }
    if (found && headers && Object.isFrozen(headers)) this.#byHeaders.set(headers, found);
    return found;
  }

  /** Calls that repeat their headers share one frozen object, and a digest costs as much as a call. */
  recall(headers: object): Identity | undefined {
    return this.#byHeaders.get(headers);
  }
}

function digestOf(token: string): Buffer {
  return hash("sha256", token, "buffer");
}

/** Reads lines of `role token [name]`. Blank lines and those that start with `#` are skipped. */
export function parseTokenFile(text: string, path: string): Grant[] {
  const grants = text.split(/\r\n|\r|\n/).flatMap((line, index): Grant[] => {
    const [word, token, ...name] = line.trim().split(/\s+/);
    if (word === "" || word.startsWith("#")) return [];
    const place = `${path}, line ${index + 1}`;
    const role = ROLES.find((known) => known === word);
    if (role === undefined || token === undefined || token.startsWith("#")) {
      throw invalid(`${place}: expected a role (${ROLES.join(", ")}), a space and a token`);
    }
    if (!isVisibleAscii(token)) {
      throw invalid(`${place}: a token must be ASCII letters, digits and punctuation`);
    }
    return [{ token, role, name: name.join(" ") || place }];
  });
  // An emptied file must not leave the server open.
  if (grants.length === 0) throw invalid(`${path} holds no tokens`);
  return grants;
}
