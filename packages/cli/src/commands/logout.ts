import { defineCommand } from "../command.js";
import type { Login } from "../login/saved-login.js";

export default defineCommand({
  summary: "Forget the login to this server",
  details: "The identity provider is also asked to revoke its refresh token.",
  quiet: true,
  async run(_, { connection, note }) {
    const { savedLogin, url } = connection;
    let login: Login | undefined;
    try {
      login = savedLogin.read();
      if (login === undefined) return note(`There is no login to ${url}`);
    } catch {
      // A damaged file is removed like any other.
    }
    savedLogin.remove();
    await connection.close();
    note(`Logged out of ${url}`);
    if (login?.refreshToken === undefined) return;
    const { IdentityProvider } = await import("../login/identity-provider.js");
    try {
      await (await IdentityProvider.discover(login)).revoke(login.refreshToken);
    } catch (error) {
      note(`The refresh token was not revoked: ${(error as Error).message}`);
    }
  },
});
