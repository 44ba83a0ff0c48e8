import { Observable } from "../data/observable.js";
import { remembered } from "../data/remembered.js";

/** Kept for this tab alone, and never put in the address. */
export const token: Observable<string | undefined> = remembered("sessionStorage", "token");

/** Why the server asks who is calling, if it does. */
export const challenge = new Observable<string | undefined>(undefined);

export function signIn(bearerToken: string): void {
  token.value = bearerToken;
  challenge.value = undefined;
}

/** Reloads, so that nothing that was read stays in the page. */
export function signOut(): void {
  token.value = undefined;
  location.reload();
}
