import { LanternError } from "@lantern/core/internal/api";
import type { Endpoint } from "../pipeline/endpoint.js";
import type { Identity } from "./identity.js";

export function authorize({ role }: Identity, { access, name }: Endpoint): void {
  if (role === "admin" || role === access || access === "open") return;
  if (role === "write" && access === "read") return;
  if (role === undefined) {
    const remedy = 'send the header "Authorization: Bearer <token>"';
    throw new LanternError("UNAUTHENTICATED", `this server needs a token: ${remedy}`);
  }
  const problem = `${name} needs ${access} access, and the caller has ${role} access`;
  throw new LanternError("PERMISSION_DENIED", problem);
}
