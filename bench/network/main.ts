// The server over loopback, beside Redis and beside the least that node:http2 can do.
import { loadEdgeList } from "../harness/edge-list.js";
import { benchOptions } from "../harness/options.js";
import { benchClients } from "./clients.js";
import { openSetting } from "./setting.js";
import { benchUnary } from "./unary.js";

const { dataset, quick } = benchOptions();
const graph = loadEdgeList(dataset);

// Each ends by writing to the graph, so each starts with servers of its own.
for (const bench of [benchUnary, benchClients]) {
  const setting = await openSetting(graph);
  await bench(setting, quick);
  await setting.close();
}
