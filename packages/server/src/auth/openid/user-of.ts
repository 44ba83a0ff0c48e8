import type { Attributes, User } from "@lantern/core/internal/documents";
import type { JsonObject } from "./ask-provider.js";
import { badToken } from "./provider-errors.js";

/** An email becomes a gid. With its `@`, it can never be the built-in user's. */
const EMAIL = /^(?=.{3,225}$)[^\s\p{C}]+@[^\s\p{C}@]+$/u;

/** These describe one token, and not its holder. */
const TOKEN_CLAIMS = new Set(
  "iss aud exp nbf iat jti nonce at_hash c_hash s_hash auth_time sid cnf".split(" "),
);

export function isEmail(text: string): boolean {
  return EMAIL.test(text) && text.length <= 225;
}

/** Only ASCII is folded: Unicode's rules would turn a lookalike, such as the kelvin sign, into k. */
export function foldEmail(email: string): string {
  return email.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** With `assumesVerified`, an email counts unless the provider says that it is not verified. */
export function userOf(claims: JsonObject, assumesVerified: boolean): User {
  const { email, email_verified: verified } = claims;
  if (email === undefined) throw badToken('it gives no email: ask for the "email" scope');
  if (typeof email !== "string" || !isEmail(email)) {
    throw badToken("its email is not an address of at most 225 characters");
  }
  // Some providers send the word.
  const isVerified = verified === true || verified === "true";
  if (!isVerified && !(verified === undefined && assumesVerified)) {
    throw badToken("the identity provider has not verified its email");
  }
  const kept = Object.entries(claims).filter(([name]) => !TOKEN_CLAIMS.has(name));
  const attributes = Object.fromEntries(kept) as Attributes;
  return { gid: email, claims: { ...attributes, email_verified: true } };
}
