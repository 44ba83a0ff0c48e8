import { defineCommand } from "../command.js";
import { KEY } from "../grammar/word-types.js";
import { toJson } from "../output/json.js";
import { taggedValue, vertexJson, vertexTable } from "../output/vertices.js";

export default defineCommand({
  summary: "Show several values, one a line",
  details: "A missing vertex is null, so that the answers line up with the keys.",
  parameters: { keys: { type: KEY, many: true } },
  async run({ keys }, { db, call }) {
    const vertices = await db.getVertices(keys, call);
    return {
      text: () => vertices.map((vertex) => toJson(vertex && taggedValue(vertex))).join("\n"),
      json: () => vertices.map((vertex) => vertex && vertexJson(vertex)),
      table: () => vertexTable(vertices.filter((vertex) => vertex !== undefined)),
    };
  },
});
