import { afterAll, describe, expect, it } from "vitest";
import { runLantern } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";

const server = await startServerProcess();
afterAll(() => server.stop());

const env = { LANTERN_PORT: String(server.port) };
const lantern = (...args) => runLantern(args, { env });

/** What these lines print. One process runs them all, which keeps the tests quick. */
async function script(...lines) {
  const { status, stdout, stderr } = await runLantern(["-q"], { env, input: lines.join("\n") });
  expect(status, stderr).toBe(0);
  return stdout.trimEnd().split("\n");
}

const parsed = (lines) => lines.map((line) => JSON.parse(line));

describe("vertices", () => {
  it("print as Lantern v0.4's shell has them, with the OK line apart", async () => {
    await lantern("put", "vertex", "a", "A");
    expect(
      await runLantern(["-H", "127.0.0.1", "-p", env.LANTERN_PORT, "get", "vertex", "a"]),
    ).toEqual({
      status: 0,
      stdout: '{"String_":"A"}\n',
      stderr: expect.stringMatching(/^OK \([\d.]+[µm]?s\)\n$/),
    });
  });

  it("come back with the type and every digit that they were given", async () => {
    const values = {
      "1": '{"Int64":1}',
      '"1"': '{"String_":"1"}',
      "1.0": '{"Float64":1}',
      "-9223372036854775808": '{"Int64":-9223372036854775808}',
      "18446744073709551615": '{"Uint64":18446744073709551615}',
      false: '{"Bool":false}',
      "2030-01-01T00:00:00.000000001Z": '{"Timestamp":{"seconds":1893456000,"nanos":1}}',
      "0.1 --type float32": '{"Float32":0.1}',
      "7 --type uint32": '{"Uint32":7}',
      "AP8= --type bytes": '{"Bytes":"AP8="}',
      "null --type null": '{"Nil":true}',
      '{"b":[1,null]} --type json': '{"Json":{"b":[1,null]}}',
    };
    const lines = Object.keys(values).flatMap((value) => [`put vertex v ${value}`, "get vertex v"]);
    expect(await script(...lines)).toEqual(Object.values(values));
  });

  it("are put if absent, renewed and deleted", async () => {
    const lines = await script(
      "put vertex life 1 1h --if-absent",
      "put vertex life 2 --if-absent",
      "renew vertex life --expires-at 2999-01-01T00:00:00Z",
      "get vertex life -o json",
      "delete vertices life nobody",
      "get vertices life",
    );
    const expiresAt = "2999-01-01T00:00:00.000Z";
    expect(parsed(lines)).toMatchObject([true, false, { value: 1, expiresAt }, 1, null]);
  });

  it("take a TTL in seconds", async () => {
    const beforeMs = Date.now();
    const [{ expiresAt }] = parsed(await script("put vertex t 1 3600", "get vertex t -o json"));
    expect(Date.parse(expiresAt) - 3_600_000).toBeGreaterThanOrEqual(beforeMs);
    expect(Date.parse(expiresAt) - 3_600_000).toBeLessThanOrEqual(Date.now());
  });

  it("are listed a page at a time, by the cursor that is shown", async () => {
    await script(...["p:1", "p:2", "p:3"].map((key) => `put vertex ${key} x never`));
    const { stdout, stderr } = await lantern("-q", "scan", "vertices", "p:", "-n", "2");
    expect(stdout).toBe(
      "KEY  TYPE    VALUE  EXPIRES\np:1  string  x      never\np:2  string  x      never\n",
    );
    const [cursor] = /--cursor=.*/.exec(stderr);
    expect((await script(`scan vertices p: ${cursor}`)).slice(1)).toEqual([
      "p:3  string  x      never",
    ]);
  });
});

describe("edges", () => {
  it("add up, are replaced and are deleted", async () => {
    const show = "get edge x y";
    const lines = await script(
      ...["add edge x y 1 1h", "add edge x y -0.25", show, "put edge x y 2", show],
      ...["add edge x y 5 -l likes", "renew edge x y never", "degree x -o json"],
      ...["delete edge x y", show],
    );
    expect(lines).toEqual(["0.750000", "2.000000", '{"in":0,"out":2}', "0.000000"]);
  });

  it("have a half-life by label", async () => {
    const lines = await script(
      "half-life viewed 90m",
      "half-life viewed",
      "half-life viewed never",
    );
    expect(lines).toEqual(["LABEL   HALF-LIFE", "viewed  1h30m"]);
  });
});

describe("illuminate", async () => {
  const edges = ["A B 1", "A C 3", "B C 1", "B D 4", "C D 1"];
  await script(...edges.map((edge) => `put edge ${edge}`), "put vertex A first");

  it("prints a subgraph as Lantern v0.4's shell does", async () => {
    const vertices = { A: { Value: { String_: "first" } }, C: { Value: { Nil: true } } };
    expect((await script("illuminate neighbor A 1 1 false")).join("\n")).toBe(
      JSON.stringify({ vertices, edges: { A: { C: 3 } } }, null, "\t"),
    );
  });

  it.each([
    ["spt_cost", ["A", "└─→ B (1)", "    └─→ C (1)", "        └─→ D (1)"]],
    ["spt_relevance", ["A", "├─→ C (3)", "└─→ B (1)", "    └─→ D (4)"]],
  ])("draws the %s tree", async (mode, lines) => {
    expect(await script(`illuminate ${mode} A 2 2 false -o tree`)).toEqual(lines);
  });
});

describe("awkward keys", () => {
  const keys = ["two words", "--help", "-1", "#", '"', "a\\b", "__proto__", "é中😀", " ", "a\nb"];

  it("are the same in a script and as arguments", async () => {
    await script(...keys.map((key, at) => `put vertex ${JSON.stringify(key)} ${at}`));
    const { stdout } = await lantern("-o", "json", "get", "vertices", "--", ...keys);
    expect(JSON.parse(stdout)).toMatchObject(keys.map((key, value) => ({ key, value })));
  });

  it("stay text on a terminal, in every format and message", async () => {
    const key = JSON.stringify("e\x1b]0;title\x07\x9b2J\u202e");
    const formats = ["text", "json", "table", "tree", "dot", "mermaid", "svg"];
    const lines = [
      `put vertex ${key} ${key}`,
      `put edge ${key} ${key} 1 -l ${key}`,
      `get vertex ${key}`,
      `scan vertices e`,
      `analyze components --prefix e`,
      ...formats.map((format) => `illuminate neighbor ${key} 1 1 false --all-labels -o ${format}`),
      `delete edge ${key} ${key}`,
      `delete vertex ${key}`,
      `get vertex ${key}`,
    ];
    const { stdout, stderr } = await runLantern([], { env, input: lines.join("\n") });
    expect(stderr).toContain(`error: line ${lines.length}: vertex "e\\u001b]0;title`);
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
  });
});

describe("stats", () => {
  it("tells of the graph, the process and its routines", async () => {
    const [json, ...lines] = await script("put edge s1 s2 1", "stats -o json", "stats");
    const { edges, server: info } = JSON.parse(json);
    expect(edges).toBeGreaterThan(0);
    expect(info).toMatchObject({ nodeVersion: process.versions.node, journal: { durable: false } });
    expect(lines).toContainEqual(expect.stringMatching(`^edges +${edges}$`));
    expect(lines).toContainEqual(expect.stringMatching(/^sweep +running /));
  });
});
