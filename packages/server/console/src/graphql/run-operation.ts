import { type Json, LanternError } from "@lantern/client";
import { SERVER_URL } from "../data/server.js";
import { askToSignIn, token } from "../sign-in/session.js";

export interface Result<Data = Json> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** Gives the one result of a query or a mutation, or each of a subscription's as it comes. */
export async function* runOperation<Data = Json>(
  request: { query: string; variables?: unknown },
  signal: AbortSignal,
): AsyncGenerator<Result<Data>> {
  const response = await post(JSON.stringify(request), signal);
  const isStream = response.headers.get("content-type")?.startsWith("text/event-stream");
  for await (const text of isStream ? eventsOf(response) : [await response.text()]) {
    const result = parseResult<Data>(text, response.status);
    const refusal = result.errors?.find((error) => error.extensions?.code === "Unauthenticated");
    if (refusal || response.status === 401)
      askToSignIn(refusal?.message ?? "the token is not valid");
    yield result;
  }
}

async function post(body: string, signal: AbortSignal): Promise<Response> {
  const headers = {
    accept: "application/json, text/event-stream",
    "content-type": "application/json",
    ...(token.value && { authorization: `Bearer ${token.value}` }),
  };
  try {
    return await fetch(new URL("graphql", SERVER_URL), { method: "POST", headers, body, signal });
  } catch (cause) {
    throw new LanternError("UNAVAILABLE", `cannot reach ${location.host}`, { cause });
  }
}

function parseResult<Data>(text: string, status: number): Result<Data> {
  try {
    return JSON.parse(text) as Result<Data>;
  } catch {
    throw new Error(`the answer is not JSON (HTTP ${status})`);
  }
}

/** The data of each server-sent event. `EventSource` can neither post nor send a token. */
async function* eventsOf(response: Response): AsyncGenerator<string> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop()!;
    // The server puts an event's JSON on one line.
    for (const line of lines) if (/^data:\s*\S/.test(line)) yield line.slice("data:".length);
  }
}
