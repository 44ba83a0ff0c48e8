import { type ReadOptions, readRows } from "@lantern/core/formats";
import type { Context } from "../command.js";
import { describeReading } from "../files/describe-reading.js";
import { InputFile } from "../files/input-file.js";
import type { EdgeList } from "./edge-list.js";
import type { Selection } from "./read-server.js";

/** Takes what `readServer` would after an import of the file, and says how the file was read. */
export async function readFile(
  list: EdgeList,
  path: string,
  options: ReadOptions,
  { prefix = "", labels }: Selection,
  context: Context,
): Promise<{ undirected: boolean }> {
  const file = await InputFile.open(path, context);
  try {
    const rows = readRows(file.read(), options);
    for await (const { vertices, edges } of rows) {
      const keys = vertices.map(({ key }) => key);
      for (const edge of edges) {
        const isWanted =
          edge.tail.startsWith(prefix) && (labels?.includes(edge.label ?? "") ?? true);
        if (isWanted) list.addEdge(edge);
        else keys.push(edge.tail, edge.head);
      }
      if (labels) continue;
      for (const key of keys) if (key.startsWith(prefix)) list.addVertex(key);
    }
    describeReading(rows.report).forEach(context.note);
    return rows.report;
  } finally {
    await file.close();
  }
}
