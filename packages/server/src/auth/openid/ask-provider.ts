import { LanternError } from "@lantern/core/internal/api";
import { badToken, outage } from "./provider-errors.js";

const TIMEOUT_MS = 5000;
const MAX_ANSWER_BYTES = 2 ** 20;
/** How providers turn a token down. Any other failure is theirs. */
const REFUSALS = [400, 401, 403];

export type JsonObject = Record<string, unknown>;

/**
 * Fetches one of the provider's JSON documents, which errors call `what`. Redirects are not
 * followed, so a token goes only where discovery said.
 */
export async function askProvider(what: string, url: URL, token?: string): Promise<JsonObject> {
  const headers: Record<string, string> = { accept: "application/json" };
  if (token !== undefined) headers.authorization = `Bearer ${token}`;
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(url, { headers, redirect: "manual", signal });
    if (response.status === 200) return objectIn(await textOf(response));
    await response.body?.cancel();
    if (token !== undefined && REFUSALS.includes(response.status)) {
      throw badToken("the identity provider refused it");
    }
    throw new Error(`HTTP status ${response.status}`);
  } catch (error) {
    throw error instanceof LanternError ? error : outage(`${what}: ${reasonOf(error as Error)}`);
  }
}

async function textOf({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let sizeBytes = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((sizeBytes += chunk.length) > MAX_ANSWER_BYTES) throw new Error("the answer is over 1 MiB");
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

function objectIn(text: string): JsonObject {
  try {
    if (text.trimStart().startsWith("{")) return JSON.parse(text) as JsonObject;
  } catch {
    // The parser's message would quote the answer.
  }
  throw new Error("the answer is not a JSON object");
}

/** A system error's message has addresses that a stranger need not learn. */
function reasonOf({ name, message, cause }: Error): string {
  if (name === "TimeoutError") return `no answer within ${TIMEOUT_MS / 1000} s`;
  return (cause as NodeJS.ErrnoException | undefined)?.code ?? message;
}
