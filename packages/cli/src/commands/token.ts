import { LanternError } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { tokenSource } from "../login/token-source.js";
import { escapeControls } from "../output/escape.js";
import { recordResult } from "../output/result.js";

export default defineCommand({
  summary: "Print the login's bearer token, for other programs",
  quiet: true,
  async run(_, { connection: { savedLogin, url } }) {
    const login = savedLogin.read();
    if (login === undefined) {
      const problem = `there is no login to ${url}: run "lantern login"`;
      throw new LanternError("FAILED_PRECONDITION", problem);
    }
    const token = await tokenSource(savedLogin, login)();
    return recordResult({ token }, escapeControls(token));
  },
});
