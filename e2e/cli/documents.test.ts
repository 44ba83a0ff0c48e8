import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect } from "@lantern/client";
import { afterAll, expect, it } from "vitest";
import { finished, runLantern, spawnLantern } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";

const server = await startServerProcess();
const db = connect(server.address, { timeout: "2m" });
const cwd = mkdtempSync(join(tmpdir(), "lantern-schema-"));
afterAll(async () => {
  await db.close();
  await server.stop();
  rmSync(cwd, { recursive: true });
});

const env = { LANTERN_PORT: String(server.port), LANTERN_QUIET: "true" };
const lantern = (...args) => runLantern(args, { env, cwd });

async function script(...lines) {
  const { status, stdout, stderr } = await runLantern([], { env, input: lines.join("\n") });
  expect(status, stderr).toBe(0);
  return stdout.trimEnd().split("\n");
}

it("writes, searches, walks and deletes documents", async () => {
  const lines = await script(
    `docs put product:lamp '{"price": 120, "note": "\\u001b[2J"}'`,
    `docs create product '{"price": 4}' --gid bulb --expires-at 2999-01-01T00:00:00Z`,
    `docs edit product:bulb {"stock":3} --ttl never`,
    "docs connect product:bulb fits product:lamp --directed --gid 1",
    "docs search product --sort price --reverse -n 1",
    "docs search fits --to product:lamp",
    `docs traverse product:bulb --follow 'this.ref.gtype == "fits"'`,
    "docs aggregate product avg price",
    "docs aggregate fits count -c",
    "get edge product:bulb product:lamp -l fits",
    "docs delete product -w 'this.attributes.price > 100'",
    "docs delete fits:1 -c",
  );
  const lamp = '{"price":120,"note":"\\u001b[2J"}';
  const bulb = '{"price":4,"stock":3}';
  const fits = [
    "ref from to directed attributes".toUpperCase(),
    "fits:1 product:bulb product:lamp true {}",
  ];
  expect(lines.map((line) => line.trim().replace(/ +/g, " "))).toEqual([
    ...["REF ATTRIBUTES", `product:lamp ${lamp}`],
    ...["REF EXPIRES ATTRIBUTES", 'product:bulb 2999-01-01T00:00:00.000Z {"price":4}'],
    ...["REF ATTRIBUTES", `product:bulb ${bulb}`],
    ...fits,
    ...["REF ATTRIBUTES", `product:lamp ${lamp}`],
    ...fits,
    ...[
      "DEPTH REF VIA ATTRIBUTES",
      `0 product:bulb ${bulb}`,
      `1 product:lamp product:bulb ${lamp}`,
    ],
    ...["62", "1", expect.stringMatching(/^1(\.0+)?$/), "true", "false"],
  ]);
});

it("reads a ref as the key of its vertex, and prints JSON", async () => {
  const lines = await script(
    "docs put a%3Ab:c:d {} -o json",
    "docs get a%3Ab:c:d -o json",
    "docs me -o json",
    "docs types -o json",
  );
  const [put, got, me, types] = lines.map((line) => JSON.parse(line));
  expect(put).toEqual({
    ref: { gtype: "a:b", gid: "c:d" },
    key: "a%3Ab:c:d",
    attributes: {},
    expiresAt: null,
  });
  expect([got, me.key, types.docs.includes("a:b")]).toEqual([put, "user:root", true]);
});

it.each([
  [["docs", "get", "product:none"], 1, 'document "product:none" not found'],
  [["docs", "delete", "product"], 2, "such as product:lamp"],
  [["docs", "put", "a:b", '{"id": 9007199254740993}'], 2, "JSON numbers are doubles"],
  [["publish", "news", "[1]"], 2, "must be a JSON object"],
  [["schema", "plan", "none.yaml"], 1, 'cannot read "none.yaml"'],
])("%j fails with status %i", async (args, status, problem) => {
  expect(await lantern(...args)).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(problem),
  });
});

it("replays a channel, and then follows it", async () => {
  await script('publish orders {"n":1}', 'publish orders {"n":2}');
  const args = ["subscribe", "orders", "--since", "1h"];
  const child = spawnLantern([...args, "-w", "this.data.n > 1", "-n", "2", "-o", "json"], { env });
  const ended = finished(child);
  await once(child.stderr, "data");
  await db.publish("orders", { n: 3 });
  const { status, stdout } = await ended;
  expect([
    status,
    ...stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line).data.n),
  ]).toEqual([0, 2, 3]);
  expect((await lantern(...args, "--until", "now")).stdout).toMatch(
    /^(\S+Z root \{"n":\d\}\n){3}$/,
  );
});

const SCHEMA = `labels:
  viewed:
    halfLife: 1h30m

constraints:
  priced:
    gtype: "*"
    expression: |-
      this.ref.gtype != 'tool' ||
        this.attributes.price > 0
    targets: [docs, connections]

triggers:
  stamp:
    gtype: tool
    trigger: "true => {'at': now()}"

indexes: {}

authorizers: {}
`;

it("plans, applies and pulls a schema, and refuses what would undo another's change", async () => {
  writeFileSync(join(cwd, "a.yaml"), SCHEMA);
  const plan = await lantern("schema", "plan", "a.yaml", "--check");
  expect(plan.status).toBe(3);
  expect(plan.stdout).toMatch(/^\+ label viewed\n\+ {3}halfLife: 1h30m\n\n\+ constraint priced\n/);
  const [, planned] = /3 to add, 0 to change, 0 to remove\. .* version (\w+)\n$/.exec(plan.stdout);

  const theirs = await db.setRules({
    indexes: [{ name: "theirs", gtype: "tool", expression: "true" }],
  });
  expect(
    await Promise.all([
      lantern("schema", "apply", "a.yaml", "--if-version", planned),
      lantern("schema", "apply", "a.yaml"),
    ]),
  ).toMatchObject([
    { status: 4, stderr: expect.stringContaining("has changed") },
    { status: 1, stderr: expect.stringMatching(/--prune.*\n {2}index "theirs"/) },
  ]);
  expect(await db.rules()).toEqual(theirs);

  const { stdout, status } = await runLantern([], {
    env,
    cwd,
    input: `schema apply a.yaml --if-version ${theirs.version}\nschema plan a.yaml --check\nschema pull b.yaml`,
  });
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/3 added, 0 changed, 1 removed.*\nNo changes/),
  ]);
  expect(readFileSync(join(cwd, "b.yaml"), "utf8")).toBe(SCHEMA);
  expect(await db.halfLives()).toMatchObject([{ label: "viewed", halfLifeMs: 5_400_000 }]);
  await expect(db.docs("tool").create({ price: 0 })).rejects.toThrow(/priced/);
}, 120_000);

it("applies nothing of a schema with a mistake, and names its line", async () => {
  const before = await db.rules();
  const input = SCHEMA.replace("1h30m", "2h").replace("now()}", "now(}");
  expect(await runLantern(["schema", "apply", "-"], { env, input })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: standard input: line 16: the trigger "stamp"/),
  });
  expect(await db.rules()).toEqual(before);
});

it("warns of a rule whose gtype is nearly one that is in use", async () => {
  await db.docs("shelf").create({});
  const input =
    "indexes:\n  all: {gtype: Shelf., expression: true}\n  later: {gtype: crate, expression: true}";
  expect(await runLantern(["schema", "plan", "-"], { env, input })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*"Shelf\.".*Did you mean "shelf"\?\n$/),
  });
});

it("keeps the document protocol, CEL and the file formats out of what every command parses", () => {
  const start = readFileSync(
    new URL("../../packages/cli/dist/bundle.cjs", import.meta.url),
    "utf8",
  );
  const texts = ["GraphService/GetVertex", "DatabaseService/GetDoc", "geoDistance", "</graphml>"];
  expect(texts.filter((text) => start.includes(text))).toEqual(["GraphService/GetVertex"]);
});
