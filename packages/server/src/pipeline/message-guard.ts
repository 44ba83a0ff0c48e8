import type { Change } from "@lantern/core/internal/documents";
import type { Call } from "./call.js";
import type { Endpoint } from "./endpoint.js";
import type { Answer, Method } from "./method.js";

/**
 * Rules that depend on what a message says, beyond the caller's role. It sees each message of a
 * stream, and each call of a batch as that call's own method. It refuses one by throwing.
 */
export interface MessageGuard {
  checkRequest(method: Method, request: object, call: Call): void;
  /**
   * Only for methods that need no more than read access. To refuse a write's answer would hide a
   * write that has been made, so a handler that writes must ask before it commits.
   */
  checkAnswer(method: Method, answer: Answer<object>, call: Call): void;
  /** Each document or connection that a write is about to change, before anything is written. */
  checkChange?(method: Method, change: Change, call: Call): void;
}

/** Stands in for a role, for the identity provider's users. */
export interface UserGuard extends MessageGuard {
  admit(endpoint: Endpoint): void;
}
