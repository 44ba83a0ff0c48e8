import { type ErrorCode, LanternError } from "@lantern/client";
import { token } from "../sign-in/session.js";
import { SERVER_URL } from "./server.js";

/** Posts JSON to the server, as whoever is signed in. */
export async function post(path: string, body: object, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  headers.set("content-type", "application/json");
  if (token.value !== undefined) headers.set("authorization", `Bearer ${token.value}`);
  const request = { ...init, method: "POST", headers, body: JSON.stringify(body) };
  try {
    return await fetch(new URL(path, SERVER_URL), request);
  } catch (cause) {
    throw new LanternError("UNAVAILABLE", `cannot reach ${location.host}`, { cause });
  }
}

/** Calls a method in Connect's JSON, which leaves out the fields that are at their default. */
export async function callJson<T>(path: string, body: object, signal?: AbortSignal): Promise<T> {
  const response = await post(path, body, { signal });
  if (response.ok) return (await response.json()) as T;
  const failure = (await response.json().catch(() => ({}))) as { code?: unknown; message?: string };
  const code = typeof failure.code === "string" ? failure.code.toUpperCase() : "UNAVAILABLE";
  throw new LanternError(code as ErrorCode, failure.message ?? `HTTP ${response.status}`);
}
