import { connect, type LanternClient } from "@lantern/client";
import { token } from "../sign-in/session.js";

/** The server that served this page, with the path that a proxy may have put it under. */
export const SERVER_URL: URL = new URL(".", location.origin + location.pathname);

const open = (): LanternClient => connect(SERVER_URL.href, { token: token.value, retries: 1 });

export let db = open();
token.listen(() => {
  void db.close();
  db = open();
});
