import { defineCommand } from "../command.js";

export default defineCommand({
  summary: "Leave the shell, or end a script",
  quiet: true,
  run(_, { end }) {
    end();
  },
});
