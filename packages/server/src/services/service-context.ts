import type { Store } from "@lantern/core/internal/engine";
import type { RoutineGroup } from "@lantern/core/tasks";
import type { OpenId } from "../auth/openid/open-id.js";
import type { Journal } from "../journal/journal.js";
import type { Logger } from "../ops/logger.js";
import type { Endpoint } from "../pipeline/endpoint.js";
import type { Load } from "../pipeline/load.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import type { Settings } from "../settings/table.js";
import type { DocumentDoor } from "./documents/document-door.js";

/** The parts of one server, for its services to use. */
export interface ServiceContext {
  readonly settings: Settings;
  /** Read it freely, and write to it only through the journal. */
  readonly store: Store;
  readonly journal: Journal;
  readonly documents: DocumentDoor;
  readonly pipeline: Pipeline;
  /** Absent without an identity provider. */
  readonly openId: OpenId | undefined;
  readonly load: Load;
  /** Background work. It shows in the stats, and stops with the server. */
  readonly routines: RoutineGroup;
  readonly log: Logger;
  /** Everything that can be called. It is filled once the services have been made. */
  readonly endpoints: Endpoint[];
  /** Whether the server should be sent calls. */
  isReady(): boolean;
}

/** The names of the RPC services. */
export function serviceNames({ endpoints }: ServiceContext): string[] {
  const rpcs = endpoints.filter((endpoint) => "path" in endpoint);
  return [...new Set(rpcs.map(({ service }) => service))];
}
