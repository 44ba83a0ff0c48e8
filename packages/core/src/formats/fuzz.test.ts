import fc from "fast-check";
import { expect, test } from "vitest";
import { LanternError } from "../lantern-error.js";
import { exportRows, FORMATS, importRows, readGraph, writeRows } from "./index.js";
import { newStore, readSkipping } from "./test-support/read.js";

// prettier-ignore
const SPLINTERS = [
  "", ",", ";", "\t", " ", "\n", "\r", '"', "'", "\\", "#", "{", "}", "[", "]", "<", ">", "&", "*", ":", "-", "->",
  "\0", "\x1b[2J", "é", "null", "true", "0", "-1", "1e999", "[]", "{}", '""', "__proto__", "key", "value", "ttl", "tail",
];

const edit = fc.record({
  at: fc.nat(),
  kind: fc.constantFrom("characters", "token", "token", "end"),
  length: fc.nat(6),
  splinter: fc.constantFrom(...SPLINTERS),
});

function edited(text, { at, kind, length, splinter }) {
  const start = at % (text.length + 1);
  if (kind === "end") return text.slice(0, Math.max(start, text.length - 20 * length));
  if (kind === "characters") return text.slice(0, start) + splinter + text.slice(start + length);
  // Replacing a whole token tends to leave the syntax valid, and so reaches what lies behind it.
  const tokens = [...text.matchAll(length % 2 ? /"[^"\n]*"|[\w.]+/g : /\{[^{}]*\}|[\w.]+/g)];
  const token = tokens[at % tokens.length];
  return token
    ? text.slice(0, token.index) + splinter + text.slice(token.index + token[0].length)
    : text;
}

async function sampleFile(format) {
  const store = newStore(Date.UTC(2090, 0));
  store.putVertices([
    { key: "a", value: { n: 1 } },
    { key: "b c", value: 7n },
  ]);
  store.addEdges([
    { tail: "a", head: "b c", weight: 1.5, label: "x" },
    { tail: "a", head: "b c", weight: 2, label: "x", ttl: "1h" },
    { tail: "b c", head: "007", ttl: "never" },
  ]);
  store.setHalfLife("y", "1h");
  let text = "";
  for await (const chunk of writeRows(exportRows(store), format)) text += chunk;
  return text;
}

function expectClearError(error) {
  if (!(error instanceof LanternError) && error.name !== "GraphError") throw error;
  expect(error.message).not.toMatch(/\p{Cc}|\[object/u);
}

test.each(FORMATS)(
  "damaged %s is refused clearly, or read as rows that a store takes",
  async (format) => {
    const [sample, store] = [await sampleFile(format), newStore()];
    const edits = fc.array(edit, { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(
        edits.map((all) => all.reduce(edited, sample)),
        fc.boolean(),
        async (text, isTold) => {
          const options = { format: isTold ? format : undefined };
          await readGraph(text, options).catch(expectClearError);
          const result = await readSkipping(text, options).catch(expectClearError);
          if (result === undefined) return;
          const { vertices, edges, bad, report } = result;
          expect([report.vertices, report.edges, report.badRows]).toEqual([
            vertices.length,
            edges.length,
            bad.length,
          ]);
          for (const { message } of bad) expect(message).not.toMatch(/\p{Cc}/u);
          await importRows(store, [{ halfLives: [], vertices, edges }]);
        },
      ),
      { numRuns: 150 },
    );
  },
);

test("random bytes are refused clearly, or read", async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 60, size: "max" }), async (bytes) => {
      await readSkipping(bytes).catch(expectClearError);
    }),
    { numRuns: 300 },
  );
});
