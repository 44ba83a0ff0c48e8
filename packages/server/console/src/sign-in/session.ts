import { Observable } from "../data/observable.js";
import { remembered } from "../data/remembered.js";

/** Kept for this tab alone, and never put in the address. */
export const token: Observable<string | undefined> = remembered("sessionStorage", "token");

export interface Challenge {
  problem: string | undefined;
}

/** Set while the server asks who is calling. */
export const challenge = new Observable<Challenge | undefined>(undefined);

/** That a token is needed goes without saying. Why the last one stopped working does not. */
export function askToSignIn(reason: string): void {
  challenge.value ??= { problem: token.value === undefined ? undefined : reason };
}

export function signIn(bearerToken: string): void {
  token.value = bearerToken;
  challenge.value = undefined;
}

/** Reloads, so that nothing that was read stays in the page. */
export function signOut(): void {
  token.value = undefined;
  location.reload();
}
