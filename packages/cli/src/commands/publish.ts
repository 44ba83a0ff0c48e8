import { defineCommand } from "../command.js";
import { ATTRIBUTES } from "../documents/grammar.js";
import { TEXT } from "../grammar/word-types.js";

export default defineCommand({
  summary: "Send a message to a channel",
  parameters: { channel: { type: TEXT }, data: ATTRIBUTES },
  examples: [`publish orders '{"total": 124}'`],
  run: ({ channel, data }, { db, call }) => db.publish(channel, data, call),
});
