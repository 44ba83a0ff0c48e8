import fc from "fast-check";
import { expect, test } from "vitest";
import { diffSchema, readSchema, writeSchema } from "./index.js";

const read = (text) => readSchema(Buffer.from(text), ["/api.DatabaseService/GetDoc"]);
const constraint = (...lines) =>
  ["constraints:", "  c:", ...lines.map((line) => `    ${line}`)].join("\n");
const forDocs = { targetDocs: true, targetConnections: false };

test("names and values stay as they were spelt, and a missing section stays missing", () => {
  const text = `labels: {"": {halfLife: 1h30m}, off: {halfLife: never}}
indexes:
triggers:
  007: &shared {gtype: 1e3, trigger: "{'a': 1}"}
  b: {<<: *shared, expression: true, targets: connections}`;
  const trigger = { gtype: "1e3", trigger: "{'a': 1}" };
  expect(read(text)).toEqual({
    warnings: [],
    schema: {
      labels: [{ label: "", halfLifeMs: 5_400_000 }],
      indexes: [],
      triggers: [
        { name: "007", ...trigger, expression: "", ...forDocs },
        { name: "b", ...trigger, expression: "true", targetDocs: false, targetConnections: true },
      ],
    },
  });
});

test.each([
  ["UTF-8 with a mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("%s reads the same", (_, encode) => {
  const { schema } = readSchema(
    encode(constraint("gtype: café", "expression: |-", "  true &&", "  true")),
  );
  expect(schema.constraints).toEqual([
    { name: "c", gtype: "café", expression: "true &&\ntrue", ...forDocs },
  ]);
});

test.each([
  ["# nothing\n", /^the schema is empty/],
  ["\nconstraint: {}", /^line 2: the schema cannot have "constraint"/],
  ["indexes:\n  - name: a", /^line 1: indexes must be a map/],
  ["labels:\n  a:\n    halfLife: 60", /^line 3: halfLife must be a span with units/],
  ["labels:\n  a:\n    halfLife: 0s", /^line 3: halfLife must be 1ms or more/],
  [
    "indexes:\n  i:\n    gtype: t\n    expression: now() > 0",
    /^line 4: the index "i" cannot call now/,
  ],
  ["labels:\n  a:\n    halfLife:\u00a07d", /^line 2: .*no-break space/],
  [
    constraint("gtype: t", "expression: 1\u00a0> 0"),
    /^line 4: .*of the expression; a no-break space/,
  ],
  [constraint("gtype: t", "expression: this.x == “a”"), /^line 4: .*curly quotes/],
  [constraint("gtype: t"), /^line 2: the constraint "c" has no expression/],
  [constraint("gtype: t", "expression: 1 +"), /^line 4: the constraint "c"/],
  [constraint("gtype: t", "expression: ! has(this.attributes.x)"), /^line 4: .*in quotes/],
  [constraint("gtype: t", "expression: !has(this.attributes.x)"), /^line 4.*in quotes/],
  [constraint("gtype: t", "expression: true ? true : false"), /^line 4.*in quotes/],
  [constraint("gtype: t", "expression: {'a': 1}"), /^line 4: .*not a map.*in quotes/],
  [constraint("gtype: *", "expression: true"), /^line 3.*in quotes/],
  [constraint("gtype: t", "expression: true", "targets: [doc]"), /^line 5: targets must be docs/],
  [constraint("gtype: t", "expression: true", "targets:"), /^line 5: targets must be docs/],
  [`${constraint("gtype: t")}\n  c: {}`, /^line 4: the key "c" is given twice/],
])("%j is refused", (text, problem) => {
  expect(() => read(text)).toThrow(problem);
});

test("an authorizer that guards nothing gets a warning", () => {
  const warningsFor = (method) =>
    read(`authorizers:\n  a:\n    method: ${method}\n    expression: true`).warnings;
  for (const method of ["GetDoc", "/api.DatabaseService/GetDocs"]) {
    expect(warningsFor(method)).toEqual([expect.stringMatching(/^line 3: .*guards nothing/)]);
  }
  for (const method of ["/api.DatabaseService/GetDoc", "/lantern.v1.GraphService/Watch"]) {
    expect(warningsFor(method)).toEqual([]);
  }
});

test("what is written reads back the same, and holds nothing that a terminal would obey", () => {
  const pieces = [..." \t\r:#-?*&!|>'\"\\%@`{[,~=aé0\u001b\u0085\u00a0\u202e\ufeff😀\u{e0001}"];
  const unit = fc.constantFrom(...pieces, "<<", "null", "no", "---", "__proto__", ": ", " #");
  const name = fc.oneof(
    fc.string({ unit, minLength: 1, maxLength: 4 }),
    fc.constant("\u001b".repeat(225)),
  );
  const space = fc.string({ unit: fc.constantFrom(" ", "\n", "\n", "\t", "\r"), maxLength: 3 });
  const literal = name.map((text) => `'${text.replace(/['\\\r]/g, "")}'`);
  const expression = fc
    .tuple(space, literal, space, space)
    .map(([a, text, b, c]) => `${a}this.x ==${b}${text}${c}`);
  const rule = fc.record({
    name,
    gtype: name,
    expression,
    targetDocs: fc.boolean(),
    targetConnections: fc.boolean(),
  });
  const label = fc.record({ label: name, halfLifeMs: fc.integer({ min: 1 }) });
  const schemas = fc.record({
    constraints: fc.uniqueArray(rule, { selector: (each) => each.name, maxLength: 3 }),
    labels: fc.uniqueArray(label, { selector: (each) => each.label, maxLength: 3 }),
  });
  fc.assert(
    fc.property(schemas, (schema) => {
      const text = writeSchema(schema);
      expect(read(text).schema).toEqual({ ...schema, triggers: [], indexes: [], authorizers: [] });
      expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    }),
    { numRuns: 300 },
  );
});

test("a diff marks only the lines that change, and leaves out the sections that are not managed", () => {
  const rule = { name: "c", gtype: "t", expression: "a &&\nb &&\nc", ...forDocs };
  const changed = { ...rule, expression: "a &&\nx &&\nc", targetConnections: true };
  const changes = diffSchema({ constraints: [rule], indexes: [rule] }, { constraints: [changed] });
  expect(changes.flatMap(({ lines }) => lines)).toEqual([
    "    gtype: t",
    "    expression: |-",
    "      a &&",
    "-     b &&",
    "+     x &&",
    "      c",
    "-   targets: [docs]",
    "+   targets: [docs, connections]",
  ]);
});
