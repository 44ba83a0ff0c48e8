import { isDue, type Login, type SavedLogin } from "./saved-login.js";

/** Gives the login's token, and renews it when it is about to expire. */
export function tokenSource(saved: SavedLogin, login: Login): () => string | Promise<string> {
  let renewing: Promise<string> | undefined;
  const renew = async (): Promise<string> => {
    const { renewLogin } = await import("./renew-login.js");
    return (login = await renewLogin(saved)).token;
  };
  return () =>
    isDue(login) ? (renewing ??= renew().finally(() => (renewing = undefined))) : login.token;
}
