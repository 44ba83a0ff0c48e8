import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, it } from "vitest";
import { runLantern } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";

const FLIGHTS = fileURLToPath(
  new URL("../../node_modules/vega-datasets/data/flights-airport.csv", import.meta.url),
);
const cwd = mkdtempSync(join(tmpdir(), "lantern-analyze-"));
const server = await startServerProcess();
afterAll(async () => {
  await server.stop();
  rmSync(cwd, { recursive: true });
});

const env = { LANTERN_PORT: String(server.port), LANTERN_QUIET: "true" };
const lantern = (line, input?) => runLantern(line.split(" "), { env, cwd, input });

async function answers(lines) {
  const input = lines.join("\n");
  const { status, stdout, stderr } = await runLantern(["-o", "json"], { env, cwd, input });
  expect(status, stderr).toBe(0);
  return stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

it("gives the same answers for a file as for a server that has imported it", async () => {
  const lines = [
    "summary",
    "degree -n 5",
    "summary --prefix S",
    "distances --from SFO --undirected",
  ];
  const ofFile = await answers(lines.map((line) => `analyze ${line} ${JSON.stringify(FLIGHTS)}`));
  const [, ...ofServer] = await answers([
    `import ${JSON.stringify(FLIGHTS)}`,
    ...lines.map((line) => `analyze ${line}`),
  ]);
  expect(ofServer).toEqual(ofFile);

  const rows = readFileSync(FLIGHTS, "utf8").trim().split("\n").slice(1);
  const ofAtlanta = rows.filter((row) => row.includes("ATL"));
  expect(ofFile[1].vertices[0]).toMatchObject({ key: "ATL", degree: ofAtlanta.length });
});

it("reads standard input, and keeps to a label", async () => {
  const input = "from,to,label\na,b,road\nb,c,road\na,c,air\n";
  const { stdout, stderr } = await lantern(
    "analyze shortest-path - --from a --to c -l road -o tree",
    input,
  );
  expect(stdout).toBe("a\n└─→ b (road 1)\n    └─→ c (road 1)\n");
  expect(stderr).toContain("tail = from, head = to");
});

it("takes an undirected file as undirected, and saves a picture", async () => {
  const result = await lantern("analyze bridges - --save bridges.dot", "graph { a -- b }");
  expect(result).toMatchObject({ status: 0, stdout: "" });
  expect(readFileSync(join(cwd, "bridges.dot"), "utf8")).toMatch(/"?a"? -- "?b"?/);
});

it("leaves a saved file as it was when the command fails", async () => {
  writeFileSync(join(cwd, "kept.svg"), "before");
  const { status, stderr } = await lantern(
    "analyze topological-sort - --save kept.svg",
    "digraph { a -> b -> a }",
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/error: .*cycle/)]);
  expect(readFileSync(join(cwd, "kept.svg"), "utf8")).toBe("before");
  expect(readdirSync(cwd).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

it.each([
  ["analyze bfs", 2, "bfs needs --from"],
  ["analyze degree --tail 1", 2, "--tail needs a <file>"],
  ["analyze bfs --from SFO --label flies", 1, '"SFO" not found in what --label or --prefix'],
  ["analyze degree none.csv", 1, 'cannot read "none.csv"'],
])("refuses %s", async (line, status, message) => {
  expect(await lantern(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
