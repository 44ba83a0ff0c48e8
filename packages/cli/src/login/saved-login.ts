// Every command reads this on its way to the server, so it loads nothing heavy.
import { LanternError, quote } from "@lantern/core/internal/api";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";

/** Which provider to ask, as which application, for which kind of token. */
export interface Registration {
  issuer: string;
  clientId: string;
  clientSecret?: string;
  /** With it the bearer token is an access token, and otherwise the ID token. */
  audience?: string;
}

export interface Login extends Registration {
  token: string;
  /** Absent if the provider did not say when the token expires. */
  renewAtMs?: number;
  expiresAtMs?: number;
  refreshToken?: string;
}

/** One server's login: a JSON file that only its owner can read. */
export class SavedLogin {
  /** Absent if `LANTERN_LOGINS` is empty, which turns saving off. */
  readonly path: string | undefined;

  /** The scheme is part of the name, so that a token given over TLS is never sent without it. */
  constructor(serverUrl: string) {
    const folder = process.env.LANTERN_LOGINS ?? join(homedir(), ".lantern_logins");
    const name = encodeURIComponent(serverUrl.toLowerCase().replace("://", "-"));
    this.path = folder === "" ? undefined : join(folder, `${name}.json`);
  }

  read(): Login | undefined {
    if (this.path === undefined) return undefined;
    let text: string;
    try {
      text = readFileSync(this.path, "utf8");
    } catch {
      // Most servers need no login, and a home folder may be missing or closed.
      return undefined;
    }
    const login = parse(text);
    if (login !== undefined) return login;
    const problem = `the saved login ${quote(this.path)} is damaged`;
    throw new LanternError("FAILED_PRECONDITION", `${problem}: run "lantern logout" to remove it`);
  }

  /** Whole or not at all. */
  write(login: Login): void {
    const path = this.path!;
    const draft = `${path}.${process.pid}.tmp`;
    try {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      rmSync(draft, { force: true });
      writeFileSync(draft, `${JSON.stringify(login, null, 2)}\n`, { mode: 0o600, flag: "wx" });
      renameSync(draft, path);
    } catch (error) {
      const [reason] = (error as Error).message.split(",");
      throw new LanternError("FAILED_PRECONDITION", `cannot write ${quote(path)}: ${reason}`);
    }
  }

  remove(): void {
    if (this.path !== undefined) rmSync(this.path, { force: true });
  }
}

export function isDue({ renewAtMs = Infinity }: Login): boolean {
  return Date.now() >= renewAtMs;
}

function parse(text: string): Login | undefined {
  try {
    const login = JSON.parse(text.trim()) as Login;
    const required = [login.token, login.issuer, login.clientId];
    return required.every((field) => typeof field === "string") ? login : undefined;
  } catch {
    return undefined;
  }
}
