import type { User } from "@lantern/core/internal/documents";

/** Each role may do all that those before it may. */
export const ROLES = ["read", "write", "admin"] as const;

export type Role = (typeof ROLES)[number];

export interface Identity {
  /** For logs. It is never the credential itself. */
  readonly name: string;
  /**
   * Absent for a caller who has shown no credential where one is needed. A `user` has come through
   * the identity provider and is not root, so the authorizers say what they may do.
   */
  readonly role: Role | "user" | undefined;
  /** Who they are to the document layer. Absent: its built-in root user. */
  readonly user?: User;
  /** When their token expires. This and the next are by `Date.now`, not the store's clock. */
  readonly expiresAtMs?: number;
  /** When they have to be identified again. */
  readonly validUntilMs?: number;
}

export const NOBODY: Identity = { name: "nobody", role: undefined };

/** What is known of the other end of a connection. */
export interface Peer {
  readonly address: string;
  readonly isLoopback: boolean;
  /** The subject of its verified TLS certificate. */
  readonly certificateName: string | undefined;
}
