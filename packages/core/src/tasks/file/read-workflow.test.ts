import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { coded, thrownBy } from "../../collections/test-support/outcome.js";
import { LanternError } from "../../lantern-error.js";
import { readWorkflow } from "./index.js";

const jobs = {
  load: (_, parameters) => parameters,
  inputs: ({ results }) => Object.keys(results),
  flaky: ({ attempt }) => (attempt < 3 ? Promise.reject(new Error("again")) : attempt),
  hang: () => new Promise(() => {}),
};
const YAML = `
name: café
concurrency: 2
x-patient: &patient { retries: 2, timeout: 1h }
jobs:
  report:
    run: inputs
    after: [load, flaky]
  load:
    with: { city: Zürich, rows: 3 }
  flaky:
    <<: *patient
    after: load
`;
const RESULTS = { report: ["load", "flaky"], load: { city: "Zürich", rows: 3 }, flaky: 3 };
const JSON_TEXT = JSON.stringify(
  {
    $schema: "workflow.json",
    name: "café",
    concurrency: 2,
    jobs: {
      report: { run: "inputs", after: ["load", "flaky"] },
      load: { with: RESULTS.load, after: null },
      flaky: { retries: 2, backoff: { delayMs: 0 } },
    },
  },
  null,
  "\t",
);

test.each([
  ["YAML", YAML],
  ["JSON with tabs", JSON_TEXT],
  ["a byte-order mark", `\ufeff${JSON_TEXT}`],
  ["CRLF", YAML.replaceAll("\n", "\r\n")],
  ["CR", YAML.replaceAll("\n", "\r")],
  ["UTF-8 bytes", Buffer.from(YAML)],
  ["UTF-16 bytes", Buffer.from(`\ufeff${YAML}`, "utf16le")],
  ["Windows-1252 bytes", Buffer.from(YAML, "latin1")],
])("reads %s", async (_, source) => {
  const flow = readWorkflow(source, { jobs });
  expect([flow.name, flow.concurrency, await flow.run()]).toEqual(["café", 2, RESULTS]);
});

test("options overrule the file, and the file's timeout is kept", async () => {
  const flow = readWorkflow(YAML, { jobs, concurrency: 1, name: undefined });
  expect([flow.name, flow.concurrency]).toEqual(["café", 1]);
  const hung = readWorkflow("jobs: { hang: { timeout: 1ms } }", { jobs });
  await expect(hung.run()).rejects.toEqual(coded("DEADLINE_EXCEEDED", "after 1 ms"));
});

test("settings may be quoted or empty, while parameters stay as they are typed", async () => {
  const file = `
concurrency: "3"
stopOnError: "false"
jobs:
  flaky: { with: "2", retries: "2", timeoutMs: "60000", backoff: { delayMs: "0.5", factor: null } }`;
  const flaky = ({ attempt }, given) =>
    attempt < 3 ? Promise.reject(new Error("not yet")) : given;
  const flow = readWorkflow(file, { jobs: { flaky } });
  expect([flow.concurrency, await flow.run()]).toEqual([3, { flaky: "2" }]);
});

test("ids stay as they are spelled", async () => {
  const ids = ["007", "7", "1.10", "1e3", "no", "true", "null", "__proto__"];
  const lines = ids.map((id) => `  ${id}: { run: load }\n`).join("");
  const flow = readWorkflow(`jobs:\n${lines}  inputs: { after: [${ids}] }`, { jobs });
  expect(flow.jobs().map(({ id }) => id)).toEqual([...ids, "inputs"]);
  expect(new Set((await flow.run()).inputs)).toEqual(new Set(ids));
});

const laughs = (wrap) =>
  Array.from({ length: 12 }, (_, n) => `x-${n + 1}: &a${n + 1} ${wrap(Array(9).fill(`*a${n}`))}\n`);

test.each([
  ["", "INVALID_ARGUMENT", 'no "jobs"'],
  ["flow.yaml", "INVALID_ARGUMENT", 'must be a map, not "flow.yaml"'],
  ["jobs: [load]", "INVALID_ARGUMENT", "line 1: jobs must be a map"],
  ["jobs:\n  load: {\n", "INVALID_ARGUMENT", "is not valid JSON or YAML"],
  ["```yaml\njobs:\n```", "INVALID_ARGUMENT", "remove the Markdown fence"],
  ['// nightly\n{\n  "jobs": {}\n}', "INVALID_ARGUMENT", "a comment must begin with #"],
  ["name:\u00a0x\njobs:", "INVALID_ARGUMENT", "line 1 is not valid JSON or YAML: a no-break space"],
  ["jobs:\n---\njobs:", "INVALID_ARGUMENT", "second document"],
  ["jobs:\n  load:\n  load:", "INVALID_ARGUMENT", 'line 3: the key "load" is given twice'],
  ["jobs:\n  load:\n    needs: x", "INVALID_ARGUMENT", 'line 3: job "load" has no field "needs"'],
  ["jobs:\n  load:\n    after: [x]", "NOT_FOUND", 'line 3: job "load" comes after "x"'],
  ["jobs:\n  toString:", "NOT_FOUND", 'line 2: job "toString" needs a function'],
  ["jobs:\n  load:\n    timeout: 30", "INVALID_ARGUMENT", "line 3: timeout must be a span"],
  ["jobs:\n  load: { timeout: 1s, timeoutMs: 5 }", "INVALID_ARGUMENT", "not both"],
  ["jobs:\n  load: { retries: many }", "INVALID_ARGUMENT", 'line 2: job "load": retries'],
  ["jobs:\nstopOnError: no", "INVALID_ARGUMENT", "line 2: stopOnError must be true or false"],
  ["jobs:\n  load: { with: !code x }", "INVALID_ARGUMENT", "line 2"],
  ["jobs: {load: {after: hang}, hang: {after: load}}", "FAILED_PRECONDITION", '"load" → "hang"'],
  ["jobs: &self { load: { with: *self } }", "INVALID_ARGUMENT", 'anchor "self"'],
  [`x-0: &a0 ha\n${laughs((all) => `[${all}]`).join("")}`, "RESOURCE_EXHAUSTED", "aliases"],
  [
    `x-0: &a0 {a: 1}\n${laughs((all) => `{<<: [${all}]}`).join("")}`,
    "RESOURCE_EXHAUSTED",
    "aliases",
  ],
  [`x-: ${"[".repeat(100)}${"]".repeat(100)}`, "RESOURCE_EXHAUSTED", "nested"],
  ["[".repeat(20_000), "RESOURCE_EXHAUSTED", "nested"],
  ["#".repeat(2 ** 20 + 1), "RESOURCE_EXHAUSTED", "maxSize"],
])("refuses bad file %#", (source, code, text) => {
  expect(thrownBy(() => readWorkflow(source, { jobs }))).toEqual(coded(code, text));
});

test("any id and parameters come back from YAML and JSON", async () => {
  const id = fc.string({ unit: "grapheme" }).filter((text) => text !== "<<");
  const property = fc.asyncProperty(id, fc.jsonValue({ maxDepth: 2 }), async (key, value) => {
    const json = JSON.stringify({ jobs: { [key]: { run: "load", with: [value] } } });
    const file = JSON.parse(json);
    for (const text of [json, stringify(file)]) {
      expect((await readWorkflow(text, { jobs }).run())[key]).toEqual(file.jobs[key].with);
    }
  });
  await fc.assert(property);
});

test("a damaged file is read or refused, and never crashes the reader", () => {
  const junk = fc.string({ unit: fc.constantFrom(..."{}[]:,&*!|>-?#\"' \n\t0") });
  const property = fc.property(fc.nat(YAML.length), fc.nat(9), junk, (at, cut, text) => {
    try {
      readWorkflow(YAML.slice(0, at) + text + YAML.slice(at + cut), { jobs });
    } catch (error) {
      expect(error).toBeInstanceOf(LanternError);
    }
  });
  fc.assert(property, { numRuns: 300 });
});
