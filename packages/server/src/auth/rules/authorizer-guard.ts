// What a signed-in user who is not root may do.
//
// Invariants:
// - Only the document API is open by default. Every other endpoint, including any that is added
//   later, is closed until an authorizer for it allows the call, or it could read around the rules.
// - Nothing is written before the last check that could refuse the call has passed.
// - The rules in force are looked up for each message, so a change reaches streams that are open.
import { LanternError } from "@lantern/core/internal/api";
import type { Expression } from "@lantern/core/internal/cel";
import type { Change, Documents } from "@lantern/core/internal/documents";
import type { Store } from "@lantern/core/internal/engine";
import type { Call } from "../../pipeline/call.js";
import type { Endpoint } from "../../pipeline/endpoint.js";
import type { UserGuard } from "../../pipeline/message-guard.js";
import type { Answer, Method } from "../../pipeline/method.js";
import { HEARTBEAT } from "../../services/documents/heartbeat.js";
import { descriptorOf } from "../../services/schema.js";
import type { Settings } from "../../settings/table.js";
import { Judge } from "./judge.js";
import { protectIdentity } from "./protect-identity.js";

type Flags = Pick<Settings, "requireRequestAuthorizers" | "requireResponseAuthorizers">;
type Phases = { requests: Expression[]; responses: Expression[] };

const NONE: Phases = { requests: [], responses: [] };
const DOCUMENT_API = "api.DatabaseService";
const RULES_API = "api.RulesService";

export class AuthorizerGuard implements UserGuard {
  readonly #documents: Documents;
  readonly #flags: Flags;
  readonly #judge: Judge;
  /** What opened each stream of answers. */
  readonly #openers = new WeakMap<Call, object>();

  constructor(store: Store, documents: Documents, flags: Flags) {
    this.#documents = documents;
    this.#flags = flags;
    this.#judge = new Judge(store);
  }

  /** Refuses a call that no message could make acceptable, before any is read. */
  admit(endpoint: Endpoint): void {
    if (endpoint.admitsUsers) return;
    if (!isMethod(endpoint)) throw denied(`only a root user may use /${endpoint.name}`);
    this.#admitUnder(endpoint, this.#phasesOf(endpoint));
  }

  checkRequest(method: Method, request: object, call: Call): void {
    if (call.identity.role !== "user") return;
    const phases = this.#phasesOf(method);
    const { requests, responses } = phases;
    if (!method.admitsUsers) this.#admitUnder(method, phases);
    if (requests.length > 0) {
      const { input } = descriptorOf(method.path);
      if (!this.#judge.allows(requests, call, input, request)) throw refused("request", method);
    }
    if (method.kind === "server_streaming") this.#openers.set(call, request);
    // The answer to a graph write is known only once it is too late, so it is judged unseen.
    if (responses.length > 0 && !showsAnswerInTime(method)) this.#checkResponse(method, {}, call);
  }

  checkAnswer(method: Method, answer: Answer<object>, call: Call): void {
    if (call.identity.role !== "user") return;
    const opener = method.kind === "server_streaming" ? this.#openers.get(call) : undefined;
    if (opener !== undefined) this.checkRequest(method, opener, call);
    if (showsAnswerInTime(method) && answer !== HEARTBEAT)
      this.#checkResponse(method, answer, call);
  }

  checkChange(_method: Method, change: Change, call: Call): void {
    if (call.identity.role === "user") protectIdentity(change);
  }

  #admitUnder(method: Method, { requests, responses }: Phases): void {
    if (requests.length === 0) {
      if (this.#flags.requireRequestAuthorizers) throw missing("request", method);
      // An answer cannot stand guard over what has to be done to produce it.
      const isGuarded = method.access === "read" && responses.length > 0;
      if (!isGuarded && !isOpenByDefault(method)) {
        throw denied(`only a root user may call ${method.path}, unless an authorizer allows it`);
      }
    }
    if (responses.length === 0 && this.#flags.requireResponseAuthorizers && hasAnswer(method)) {
      throw missing("response", method);
    }
  }

  #checkResponse(method: Method, answer: Answer<object>, call: Call): void {
    const { responses } = this.#phasesOf(method);
    if (responses.length === 0 || !hasAnswer(method)) return;
    const schema = showsAnswerInTime(method) ? descriptorOf(method.path).output : undefined;
    if (!this.#judge.allows(responses, call, schema, answer)) throw refused("response", method);
  }

  #phasesOf({ path }: Method): Phases {
    return this.#documents.authorizersOf(path) ?? NONE;
  }
}

function isMethod(endpoint: Endpoint): endpoint is Method {
  return "path" in endpoint;
}

function isOpenByDefault({ service, access }: Method): boolean {
  return service === DOCUMENT_API && access !== "admin";
}

/** Reads do, and so do the writes that are planned first. A batch may hold writes that are not. */
function showsAnswerInTime({ access, service, admitsUsers }: Method): boolean {
  return (access === "read" && !admitsUsers) || service === DOCUMENT_API || service === RULES_API;
}

/** A response with no fields has nothing to withhold. */
function hasAnswer({ path }: Method): boolean {
  return descriptorOf(path).output.fields.length > 0;
}

function denied(problem: string): LanternError {
  return new LanternError("PERMISSION_DENIED", problem);
}

function refused(phase: string, { path }: Method): LanternError {
  return denied(`no ${phase} authorizer of ${path} allows this`);
}

function missing(phase: string, { path }: Method): LanternError {
  return denied(`${path} has no ${phase} authorizer, and this server requires one`);
}
