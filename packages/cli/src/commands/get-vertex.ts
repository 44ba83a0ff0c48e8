import { defineCommand } from "../command.js";
import { KEY } from "../grammar/word-types.js";
import { missingVertex } from "../missing.js";
import { toJson } from "../output/json.js";
import { taggedValue, vertexJson, vertexTable } from "../output/vertices.js";

export default defineCommand({
  summary: "Show a vertex's value",
  details: "With --output json or table, it also shows when the vertex expires.",
  parameters: { key: { type: KEY } },
  async run({ key }, { db, call }) {
    const vertex = await db.getVertex(key, call);
    if (!vertex) throw missingVertex(key);
    return {
      text: () => toJson(taggedValue(vertex)),
      json: () => vertexJson(vertex),
      table: () => vertexTable([vertex]),
    };
  },
});
