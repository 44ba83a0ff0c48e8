import { defineCommand } from "../command.js";
import { recordResult } from "../output/result.js";

export default defineCommand({
  summary: "Show what the server holds",
  async run(_, { db, call }) {
    return recordResult({ ...(await db.stats(call)) });
  },
});
