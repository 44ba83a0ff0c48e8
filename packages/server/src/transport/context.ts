import type { BrowserGuard } from "../auth/browser-guard.js";
import type { Journal } from "../journal/journal.js";
import type { Logger } from "../ops/logger.js";
import type { Load } from "../pipeline/load.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import type { Settings } from "../settings/table.js";
import type { Routes } from "./routes.js";

/** What all of a server's connections share. */
export interface TransportContext {
  readonly settings: Settings;
  readonly routes: Routes;
  readonly guard: BrowserGuard;
  readonly pipeline: Pipeline;
  readonly journal: Journal;
  readonly load: Load;
  readonly log: Logger;
}
