// A refresh token may work only once, and a provider that sees one twice ends the whole login. So
// commands that run side by side take turns, and each reads the file again when its turn comes.
import { LanternError } from "@lantern/core/internal/api";
import { mkdirSync, rmSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { IdentityProvider, PROVIDER_TIMEOUT_SECONDS } from "./identity-provider.js";
import { isDue, type Login, type SavedLogin } from "./saved-login.js";

/** Longer than a turn's two requests can take, so its holder has died. */
const ABANDONED_MS = 3000 * PROVIDER_TIMEOUT_SECONDS;
const POLL_MS = 50;

export async function renewLogin(saved: SavedLogin): Promise<Login> {
  const lock = `${saved.path}.lock`;
  while (!tryToLock(lock)) await setTimeout(POLL_MS);
  try {
    const login = saved.read();
    if (login === undefined) throw over("you have logged out");
    return isDue(login) ? await renewed(saved, login) : login;
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

async function renewed(saved: SavedLogin, login: Login): Promise<Login> {
  try {
    if (login.refreshToken === undefined) throw new Error("the provider gave no refresh token");
    const provider = await IdentityProvider.discover(login);
    const next = await provider.refresh(login.refreshToken);
    saved.write(next);
    return next;
  } catch (error) {
    if (Date.now() < (login.expiresAtMs ?? 0)) return login;
    throw over(`the login has expired and cannot be renewed (${(error as Error).message})`);
  }
}

function tryToLock(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const takenAtMs = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - takenAtMs) > ABANDONED_MS) {
      rmSync(lock, { recursive: true, force: true });
    }
    return false;
  }
}

function over(problem: string): LanternError {
  return new LanternError("UNAUTHENTICATED", problem);
}
