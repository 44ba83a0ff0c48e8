import { connect } from "@lantern/client";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createConnection, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { finished, runLantern, spawnLantern } from "./support/cli.js";
import { startServerProcess } from "./support/server-process.js";

const VEGA = fileURLToPath(new URL("../node_modules/vega-datasets/data", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "lantern-files-"));
let server, db;

beforeAll(async () => {
  server = await startServerProcess();
  db = connect(server.address);
});

afterAll(async () => {
  await db.close();
  await server.stop();
  rmSync(cwd, { recursive: true });
});

const at = (port) => ({
  cwd,
  env: { LANTERN_HOST: "127.0.0.1", LANTERN_PORT: String(port), TMPDIR: cwd },
});
const lantern = (line, input) => runLantern(line.split(" "), { ...at(server.port), input });
const file = (name, content) => writeFileSync(join(cwd, name), content);
const weightOf = async (tail, head) => (await db.getEdge(tail, head))?.weight;

describe("import", () => {
  test("says how it read the file", async () => {
    file(
      "trips.csv",
      Buffer.from("Trips\r\nFrom;To;Count;Driver\r\nKöln;Bonn;2,5;x\r\n", "latin1"),
    );
    const { status, stdout } = await lantern("import trips.csv --label road --ttl 1h --undirected");
    expect([status, stdout]).toEqual([
      0,
      `format     csv
encoding   windows-1252
separator  semicolon
header     line 2
columns    tail = From, head = To, weight = Count
not used   Driver
direction  undirected: each edge is written both ways
rows       1
note       Skipped as a title: 1 line, from "Trips".
note       Numbers have a decimal comma.
Imported 2 edges.
`,
    ]);
    const edge = await db.getEdge("Bonn", "Köln", { label: "road" });
    expect(edge.weight).toBe(2.5);
    expect(edge.expiresAt - Date.now()).toBeLessThanOrEqual(3_600_000);
  });

  test("reads gzip from standard input, and leaves no copy behind", async () => {
    const before = readdirSync(cwd);
    await lantern("import", gzipSync("in:a in:b 3\n"));
    expect(await weightOf("in:a", "in:b")).toBe(3);
    expect(readdirSync(cwd)).toEqual(before);
  });

  test("writes nothing if even the last row is bad, unless told to skip it", async () => {
    const text = `tail,head,weight\n${"bad:a,bad:b,1\n".repeat(25_000)}bad:a,bad:b,\x1b[2J\n`;
    const refused = await lantern("import -", text);
    expect(refused.status).toBe(1);
    expect(refused.stderr).toContain('line 25002, column "weight": "\\u001b[2J" is not a finite');
    expect(refused.stderr).toContain(
      "nothing was written. To import the rest, add --skip-bad-rows",
    );
    expect(await weightOf("bad:a", "bad:b")).toBeUndefined();

    const { stdout } = await lantern("import - --skip-bad-rows -o json", text);
    expect(JSON.parse(stdout)).toMatchObject({ rows: 25_001, badRows: 1, edges: 25_000 });
    expect(await weightOf("bad:a", "bad:b")).toBe(25_000);
  });

  test("a dry run writes nothing", async () => {
    const { stdout } = await lantern("import --dry-run", "dry:a,dry:b,1");
    expect(stdout).toContain("Would import 1 edge.");
    expect(await weightOf("dry:a", "dry:b")).toBeUndefined();
  });

  test.each(["SIGINT", "SIGTERM"])(
    "stopped by %s, says exactly where to resume",
    async (signal) => {
      const text = `${signal},b,1\n`.repeat(45_000);
      const child = spawnLantern(["import", "--no-check"], at(server.port));
      const ended = finished(child);
      // The pipe stays open, so the import cannot finish by itself.
      child.stdin.on("error", () => {}).write(text);
      await vi.waitFor(async () => expect(await weightOf(signal, "b")).toBeGreaterThan(0), 60_000);
      child.kill(signal);
      const { status, stderr } = await ended;
      const [, rows] = /--resume-after (\d+)/.exec(stderr);
      expect(status).not.toBe(0);
      expect(await weightOf(signal, "b")).toBe(Number(rows));
      await lantern(`import --resume-after ${rows}`, text);
      expect(await weightOf(signal, "b")).toBe(45_000);
    },
  );

  test("names the rows that were on their way when the connection broke", async () => {
    // It breaks a connection in the middle of the first batch.
    const proxy = createServer((client) => {
      const upstream = createConnection(server.port, "127.0.0.1").on("error", () => {});
      client.on("data", () => client.bytesRead > 5000 && client.destroy());
      client.on("error", () => {}).on("close", () => upstream.destroy());
      client.pipe(upstream).pipe(client);
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    const input = "cut:a,cut:b,1\n".repeat(15_000);
    const { status, stderr } = await runLantern(["import"], { ...at(proxy.address().port), input });
    proxy.close();
    expect(status).toBe(1);
    expect(stderr).toContain("Rows 1 to 10,000 were sent and not answered");
  });

  test.each([
    ["import absent.csv", 1, 'cannot read "absent.csv": ENOENT'],
    ["import .", 1, 'cannot read ".": EISDIR'],
    ["import - --skip-bad-rows --weight 1", 1, "1 bad row and no good one"],
    ["export out.txt", 2, "give --format"],
  ])("%s fails", async (line, status, message) => {
    const result = await lantern(line, "a,b,1\n");
    expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(message)]);
  });

  test.each([
    ["flights-airport.csv", { rows: 5366, vertices: 305, edges: 5366, weight: 7_009_728 }],
    ["flights-20k.json", { rows: 20_000, vertices: 224, edges: 2977, weight: 20_000 }],
    ["miserables.json", { rows: 77 + 254, vertices: 77, edges: 254, weight: 820 }],
  ])("%s needs no column flags", async (name, counts) => {
    const args = ["import", join(VEGA, name), "--key-prefix", name, "-o", "json"];
    const { rows } = JSON.parse((await runLantern(args, at(server.port))).stdout);
    const { vertices } = await db.scanVertices({ prefix: name });
    const { edges } = await db.scanEdges({ prefix: name, limit: 10_000 });
    const weight = edges.reduce((sum, edge) => sum + edge.weight, 0);
    expect({ rows, vertices: vertices.length, edges: edges.length, weight }).toEqual(counts);
  });
});

describe("export", () => {
  beforeAll(async () => {
    await db.putVertex("out:a", 2n ** 60n, { ttl: "never" });
    await db.addEdge("out:a", "=1+1", { weight: 1, label: "x", expiresAt: Date.UTC(2098, 0) });
    await db.addEdge("out:a", "=1+1", { weight: 2, label: "x", expiresAt: Date.UTC(2099, 0) });
  });

  test("CSV has one row an edge, and no formulas", async () => {
    const { stdout } = await lantern("export --format csv --label x");
    expect(stdout).toBe(
      "tail,head,weight,label,expires\nout:a,'=1+1,3,x,2099-01-01T00:00:00.000Z\n",
    );
  });

  test("gzipped JSON Lines restores values and separate deadlines", async () => {
    await lantern("export backup.jsonl.gz --prefix out:");
    const backup = gunzipSync(readFileSync(join(cwd, "backup.jsonl.gz"))).toString();
    await db.deleteVertex("out:a");
    await lantern("import backup.jsonl.gz");
    expect((await db.getVertex("out:a")).value).toBe(2n ** 60n);
    expect((await db.scanEdges({ prefix: "out:", contributions: true })).edges).toHaveLength(2);
    expect((await lantern("export --prefix out:")).stdout).toBe(backup);
  });

  test.each(["old.graphml", "old.graphml.gz"])("a failure leaves %s as it was", async (name) => {
    await db.putVertex("nul:\0", 1);
    file(name, "old");
    const before = readdirSync(cwd);
    const { status, stderr } = await lantern(`export ${name} --prefix nul:`);
    expect([status, stderr]).toEqual([1, expect.stringContaining("XML cannot hold")]);
    expect([readFileSync(join(cwd, name), "utf8"), readdirSync(cwd)]).toEqual(["old", before]);
  });
});
