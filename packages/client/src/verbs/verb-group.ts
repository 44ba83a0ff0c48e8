import type { Verbs } from "@lantern/core/internal/api";
import type { CallOptions } from "../options.js";

export type RemoteVerbs = Verbs<true, CallOptions>;

/** Some of the verbs. Naming the type gives each its parameters, and checks its answer. */
export type VerbGroup<Name extends keyof RemoteVerbs> = Pick<RemoteVerbs, Name>;

export function noAnswer(): void {}
