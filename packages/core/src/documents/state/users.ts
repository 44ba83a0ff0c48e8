import type { Ref, User } from "../types.js";

export const USER_TYPE = "user";

/** Who writes when nobody else is named. */
export const ROOT_USER: User = { gid: "root", claims: { name: "root" } };

export function userRef({ gid }: User = ROOT_USER): Ref {
  return { gtype: USER_TYPE, gid };
}
