import type { TlsOptions } from "@lantern/client";
import { LanternError } from "@lantern/core/internal/api";
import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import type { Registration } from "./saved-login.js";

const TIMEOUT_MS = 30_000;
const MAX_ANSWER_LENGTH = 2 ** 16;

export type SignInConfig = Registration & { scope: string };

/** Where the server's users sign in. Not `fetch`, which takes no certificates. */
export async function askServer(
  serverUrl: string,
  tls: TlsOptions | undefined,
  cancellation: AbortSignal,
): Promise<SignInConfig> {
  const signal = AbortSignal.any([cancellation, AbortSignal.timeout(TIMEOUT_MS)]);
  const options = { ...(tls as https.RequestOptions), signal, agent: false };
  let text = "";
  try {
    const request = (tls ? https : http).get(`${serverUrl}/auth/config`, options);
    const [response] = (await once(request, "response")) as [http.IncomingMessage];
    for await (const chunk of response.setEncoding("utf8") as AsyncIterable<string>) {
      if ((text += chunk).length > MAX_ANSWER_LENGTH) break;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new LanternError("UNAVAILABLE", `cannot reach ${serverUrl}: ${message} (${code})`);
  }
  return configIn(text, serverUrl);
}

function configIn(text: string, serverUrl: string): SignInConfig {
  const { openId, message } = parse(text);
  if (openId === null) {
    const remedy = "it needs --open-id and --open-id-client-id";
    throw new LanternError("FAILED_PRECONDITION", `${serverUrl} offers no login: ${remedy}`);
  }
  const { issuer, clientId, scope, audience } = openId ?? {};
  const texts = [issuer, clientId, scope, audience ?? ""];
  if (texts.every((field) => typeof field === "string") && URL.canParse(issuer!)) {
    return { issuer, clientId, scope, audience } as SignInConfig;
  }
  const reason = typeof message === "string" ? message : "it does not answer as Lantern does";
  throw new LanternError("FAILED_PRECONDITION", `cannot log in to ${serverUrl}: ${reason}`);
}

function parse(text: string): { openId?: Partial<SignInConfig> | null; message?: unknown } {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}
