import type { Json } from "@lantern/client";
import { post } from "../data/post.js";
import { askToSignIn } from "../sign-in/session.js";

export interface Result<Data = Json> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** Gives the one result of a query or a mutation, or each of a subscription's as it comes. */
export async function* runOperation<Data = Json>(
  request: { query: string; variables?: unknown },
  signal: AbortSignal,
): AsyncGenerator<Result<Data>> {
  const headers = { accept: "application/json, text/event-stream" };
  const response = await post("graphql", request, { headers, signal });
  const isStream = response.headers.get("content-type")?.startsWith("text/event-stream");
  for await (const text of isStream ? eventsOf(response) : [await response.text()]) {
    const result = parseResult<Data>(text, response.status);
    const refusal = result.errors?.find((error) => error.extensions?.code === "Unauthenticated");
    if (refusal || response.status === 401)
      askToSignIn(refusal?.message ?? "the token is not valid");
    yield result;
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
