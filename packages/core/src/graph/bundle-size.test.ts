import { build } from "esbuild";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";

test("Graph and shortestPath bundle for a browser to under 10 kB gzipped, and run", async () => {
  const { outputFiles } = await build({
    stdin: {
      contents: 'export { Graph, shortestPath } from "./index.js";',
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
  });
  const [{ contents }] = outputFiles;
  expect(gzipSync(contents).length).toBeLessThan(10_000);

  const url = `data:text/javascript;base64,${Buffer.from(contents).toString("base64")}`;
  const { Graph, shortestPath } = await import(/* @vite-ignore */ url);
  const graph = new Graph({ directed: true });
  graph.addEdge("a", "b", { weight: 2 });
  expect(shortestPath(graph, "a", "b")).toMatchObject({ vertices: ["a", "b"], weight: 2 });
});
