import { defineCommand } from "../command.js";
import { textNamed, wholeNumber } from "../grammar/word-types.js";

export default defineCommand({
  summary: "Sign in through the server's identity provider",
  details:
    "Later commands to the same server use the login, and renew it. It is kept in\n" +
    "~/.lantern_logins, or the folder that LANTERN_LOGINS names.",
  examples: ["login", "login --device"],
  flags: {
    device: { help: "Sign in on another device, with a code" },
    noBrowser: { help: "Only print the address to open" },
    callbackPort: {
      type: wholeNumber(1, 65_535),
      help: "For a provider that needs a fixed redirect URI",
    },
    clientId: { type: textNamed("id"), help: "In place of the one that the server names" },
    clientSecret: {
      type: textNamed("secret"),
      variable: "LANTERN_CLIENT_SECRET",
      help: "For a provider that wants one of public clients",
    },
    insecure: { help: "Allow a provider without https" },
  },
  quiet: true,
  async run(flags, context) {
    const { logIn } = await import("../login/log-in.js");
    await logIn(flags, context);
  },
});
