import { defineCommand } from "../command.js";
import { DURATION_MS, TEXT } from "../grammar/word-types.js";
import { durationText } from "../output/durations.js";

export default defineCommand({
  summary: "Show or set how fast weights fade",
  details: "The weights of a label's edges halve with each half-life that passes.",
  parameters: {
    label: {
      type: TEXT,
      optional: true,
      help: '"" names the edges without one. Default: list all',
    },
    duration: {
      type: DURATION_MS,
      optional: true,
      help: "Seconds, a duration such as 90s, 2h or 7d, or never to stop the fading",
    },
  },
  examples: ["half-life viewed 1h", "half-life"],
  async run({ label, duration }, { db, call }) {
    if (label !== undefined && duration !== undefined) {
      return db.setHalfLife(label, duration === Infinity ? "never" : `${duration}ms`, call);
    }
    const all = await db.halfLives(call);
    const halfLives = all.filter((each) => label === undefined || each.label === label);
    const rows = halfLives.map((each) => [each.label, durationText(each.halfLifeMs)]);
    if (label !== undefined && rows.length === 0) rows.push([label, "never"]);
    return { json: () => halfLives, table: () => ({ columns: ["label", "half-life"], rows }) };
  },
});
