// Not `fetch`, which detaches ArrayBuffers. After the first such, V8 adds a check to every use of a
// typed array in the process, and the graph is made of them.
import { LanternError } from "@lantern/core/internal/api";
import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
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
  const headers: Record<string, string> = { accept: "application/json", "user-agent": "lantern" };
  if (token !== undefined) headers.authorization = `Bearer ${token}`;
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    // A kept connection could be closed just as it is used again, which would look like an outage.
    const options = { headers, signal, agent: false };
    const request = (url.protocol === "https:" ? https : http).get(url, options);
    request.on("error", () => {});
    const [response] = (await once(request, "response")) as [http.IncomingMessage];
    if (response.statusCode === 200) return objectIn(await textOf(response));
    response.destroy();
    if (token !== undefined && REFUSALS.includes(response.statusCode!)) {
      throw badToken("the identity provider refused it");
    }
    throw new Error(`HTTP status ${response.statusCode}`);
  } catch (error) {
    if (error instanceof LanternError) throw error;
    // A system error's message has addresses that a stranger need not learn.
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = signal.aborted ? `no answer within ${TIMEOUT_MS / 1000} s` : (code ?? message);
    throw outage(`${what}: ${reason}`);
  }
}

async function textOf(body: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = [];
  let sizeBytes = 0;
  for await (const chunk of body) {
    sizeBytes += chunk.length;
    if (sizeBytes > MAX_ANSWER_BYTES) throw new Error("the answer is over 1 MiB");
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
