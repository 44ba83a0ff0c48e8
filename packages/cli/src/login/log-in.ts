import { connect } from "@lantern/client";
import { LanternError, quote } from "@lantern/core/internal/api";
import type { Context } from "../command.js";
import { askServer } from "./ask-server.js";
import { IdentityProvider, type Prompt } from "./identity-provider.js";
import { openBrowser } from "./open-browser.js";

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export interface LogInFlags {
  device: boolean;
  noBrowser: boolean;
  callbackPort: number | undefined;
  clientId: string | undefined;
  clientSecret: string | undefined;
  insecure: boolean;
}

/** Saves a login only once the server has accepted it. */
export async function logIn(flags: LogInFlags, context: Context): Promise<void> {
  const { connection, signal, note } = context;
  const { savedLogin, url: serverUrl } = connection;
  if (savedLogin.path === undefined) {
    throw new LanternError(
      "FAILED_PRECONDITION",
      "LANTERN_LOGINS is empty, so nothing can be saved",
    );
  }
  const { scope, ...offered } = await askServer(serverUrl, connection.tls, signal);
  checkIssuer(new URL(offered.issuer), flags.insecure);
  const { clientId = offered.clientId, clientSecret } = flags;
  const provider = await IdentityProvider.discover({ ...offered, clientId, clientSecret });

  const show: Prompt["show"] = (url, userCode) => {
    const then = userCode === undefined ? "" : ` and confirm the code ${userCode}`;
    note(`To log in to ${serverUrl}, open this page${then}:`);
    note(`  ${url}`);
    if (!flags.device && !flags.noBrowser) openBrowser(url);
  };
  const login = flags.device
    ? await provider.signInElsewhere({ scope, signal, show })
    : await provider.signInHere({ scope, signal, show }, flags.callbackPort ?? 0);

  await checkAccepted(login.token, context);
  savedLogin.write(login);
  await connection.close();
  note(`Logged in to ${serverUrl}`);
  if (connection.hasOwnToken) note("--token or LANTERN_TOKEN is set, and wins over this login");
}

function checkIssuer({ protocol, hostname, href }: URL, insecure: boolean): void {
  if (protocol === "https:" || (protocol === "http:" && (insecure || LOOPBACK.test(hostname))))
    return;
  const problem = `the identity provider ${quote(href)} does not use https`;
  throw new LanternError("FAILED_PRECONDITION", `${problem}: add --insecure to use it anyway`);
}

/** Being denied this one call shows as well as an answer that the server knows who we are. */
async function checkAccepted(token: string, { connection, call }: Context): Promise<void> {
  const db = connect(connection.addresses, { token, tls: connection.tls });
  try {
    await db.serverInfo(call);
  } catch (error) {
    if (!(error instanceof LanternError)) throw error;
    if (error.code === "PERMISSION_DENIED") return;
    if (error.code !== "UNAUTHENTICATED") throw error;
    throw new LanternError("FAILED_PRECONDITION", `the server refused the login: ${error.message}`);
  } finally {
    await db.close();
  }
}
