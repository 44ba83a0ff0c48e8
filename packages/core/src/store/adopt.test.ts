import { expect, test } from "vitest";
import { illuminateRequest } from "../api/read-requests.js";
import { explore } from "../queries/explore/explorer.js";
import { illuminate } from "../queries/illuminate.js";
import { SIDES } from "../queries/sides.js";
import { Store } from "./store.js";

function storeWith(heads) {
  const store = new Store();
  const add = (head) => store.plan.writeEdge("addEdge", { tail: "a", head, label: "" });
  store.apply({ timeMs: store.now(), commands: heads.map(add) });
  return store;
}

const walk = (store) => {
  const { edges } = illuminate(store, illuminateRequest("a")).toSubgraph();
  return edges.map((edge) => edge.head);
};
const degree = (store) =>
  explore(store, { labels: [] }, "any", (explorer) =>
    explorer.degree(explorer.meet("seed", ["a"])[0], SIDES.out, 10),
  );

test.each([
  ["illuminate", walk, ["old"], ["new", "newer"]],
  ["an exploring query", degree, 1, 2],
])("%s reads the graph that the store has adopted", (_, query, before, after) => {
  const store = storeWith(["old"]);
  expect(query(store)).toEqual(before);
  store.adopt(storeWith(["new", "newer"]));
  expect(query(store)).toEqual(after);
});
