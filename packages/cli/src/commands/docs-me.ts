import { defineCommand } from "../command.js";
import { oneRecord } from "../documents/record-results.js";

export default defineCommand({
  summary: "Show your own user document",
  run: async (_, { db, call }) => oneRecord(await db.me(call)),
});
