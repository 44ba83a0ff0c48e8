import type { Message } from "@lantern/client";
import { parseDuration, quote } from "@lantern/core/internal/api";
import { defineCommand } from "../command.js";
import { EXPRESSION } from "../documents/grammar.js";
import { parseTime } from "../grammar/time.js";
import { expected, TEXT, wholeNumber, type WordType } from "../grammar/word-types.js";
import { visible } from "../output/escape.js";
import { toJson } from "../output/json.js";

/** Reads as milliseconds since 1970. */
const MOMENT: WordType<number> = {
  placeholder: "time",
  completions: ["now"],
  parse({ text }, name) {
    try {
      return parseTime(text)?.getTime() ?? Date.now() - (text === "now" ? 0 : parseDuration(text));
    } catch {
      throw expected(name, "an RFC 3339 time, a time ago such as 10m, or now", text);
    }
  },
};

export default defineCommand({
  summary: "Print a channel's messages as they come",
  details:
    'The channel "state" tells of each document or connection written or deleted.\n' +
    "With --output json, each line is a JSON object.",
  parameters: { channel: { type: TEXT } },
  flags: {
    where: { type: EXPRESSION, short: "w", help: "CEL, such as 'this.data.total > 100'" },
    since: { type: MOMENT, help: "First replay from an RFC 3339 time, or a time ago such as 10m" },
    until: { type: MOMENT, help: "Stop after this time, which may be now" },
    limit: { type: wholeNumber(1, 2 ** 32 - 1), short: "n", help: "Stop after this many messages" },
  },
  quiet: true,
  examples: [
    "subscribe orders -w 'this.data.total >= 100'",
    "subscribe orders --since 1h --until now",
  ],
  async run({ channel, limit, ...options }, { db, call, signal, output, write, note }) {
    const messages = db.subscribe(channel, { ...options, ...call });
    await messages.ready;
    if (!signal.aborted) note(`subscribed to ${quote(channel)}`);
    let count = 0;
    for await (const message of messages) {
      await write(`${output === "json" ? toJson(message) : messageText(message)}\n`);
      if (++count === limit) break;
    }
  },
});

function messageText({ time, user, data }: Message): string {
  return `${time.toISOString()} ${visible(user.gid)} ${toJson(data)}`;
}
