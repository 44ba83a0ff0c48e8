import { type Command, type Outcome, refusalOf } from "@lantern/core/internal/engine";
import type { Journal } from "../journal/journal.js";
import type { Call } from "../pipeline/call.js";
import { idempotencyOf } from "./idempotency.js";

/** Appends one command, and answers from its outcome. There is a promise only if the journal waits. */
export function commit<Response>(
  journal: Journal,
  call: Call,
  command: Command,
  respond: (outcome: Outcome) => Response,
): Response | Promise<Response> {
  let outcome: Outcome = 0;
  const commands = [command];
  call.idempotency = idempotencyOf(call, commands);
  call.wrote = true;
  const appended = journal.append(commands, call, (_index, applied) => (outcome = applied));
  return appended === undefined
    ? respond(unlessRefused(outcome))
    : appended.then(() => respond(unlessRefused(outcome)));
}

function unlessRefused(outcome: Outcome): Outcome {
  const refusal = refusalOf(outcome);
  if (refusal !== undefined) throw refusal;
  return outcome;
}
