import type { Role } from "../auth/identity.js";
import { Meter } from "./meter.js";

/** The least role that may call an endpoint. An open one does not ask who is calling. */
export type Access = "open" | Role;

/** Anything that can be called: an RPC method, or an HTTP route such as /metrics. */
export interface Endpoint {
  /** Such as `lantern.v1.GraphService`, or `http`. */
  readonly service: string;
  readonly name: string;
  readonly access: Access;
  /** Its calls may never end by themselves, so a shutdown interrupts them and does not wait. */
  readonly isLongLived: boolean;
  /**
   * Any signed-in user may call it without an authorizer, since it gives no data of its own. What it
   * carries, as a batch does, is authorized by itself.
   */
  readonly admitsUsers?: boolean;
  readonly meter: Meter;
}

export function endpoint(service: string, name: string, access: Access): Endpoint {
  return { service, name, access, isLongLived: false, meter: new Meter() };
}
