import fc from "fast-check";
import { expect, test } from "vitest";
import { captureDocuments, scanEdges, scanVertices, Store } from "../engine.js";
import { Documents } from "./documents.js";
import { vertexKeyOf } from "./index.js";
import { Model } from "./test-support/model.js";

const plain = (fields) => fc.record(fields, { noNullPrototype: true });
const refIn = (gtypes, gids) =>
  plain({ gtype: fc.constantFrom(...gtypes), gid: fc.constantFrom(...gids) });
const REFS = { docs: refIn("ab", "12"), connections: refIn("xy", "123") };
const content = {
  attributes: fc.constantFrom(
    {},
    { weight: 2 },
    { weight: -3 },
    { weight: "9" },
    { weight: 4 },
    { other: null },
    {},
  ),
  ttlMs: fc.oneof(fc.constant(undefined), fc.integer({ min: 1, max: 30 })),
};
const ends = { from: REFS.docs, to: REFS.docs, directed: fc.boolean() };
const step = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)));
const writeOf = (kind, more) =>
  step(
    "write",
    kind,
    fc.constantFrom("create", "put", "put", "edit"),
    fc.array(plain({ ref: REFS[kind], ...content, ...more }), { minLength: 1, maxLength: 3 }),
  );
const steps = fc.array(
  fc.oneof(
    { weight: 4, arbitrary: writeOf("docs", {}) },
    { weight: 8, arbitrary: writeOf("connections", ends) },
    step("delete", "docs", REFS.docs),
    step("delete", "connections", REFS.connections),
    { weight: 2, arbitrary: step("addEdge", REFS.docs, REFS.docs, "x") },
    { weight: 2, arbitrary: step("wait", fc.nat(10)) },
  ),
  { maxLength: 50, size: "max" },
);

const EVERYTHING = { gtype: "*", targetDocs: true, targetConnections: true };
const RULES = {
  indexes: [{ ...EVERYTHING, name: "heavy", expression: "this.attributes.weight > 0" }],
  constraints: [
    {
      ...EVERYTHING,
      name: "not4",
      expression: "!has(this.attributes.weight) || this.attributes.weight != 4",
    },
  ],
};
const WHOLE = { prefix: "", cursor: "", limit: 1000, labels: [], contributions: false };

/** Reads a selection two items at a time. */
async function paged(read, selection) {
  const items = [];
  for (let seek = ""; ;) {
    const page = await read({ gtype: "*", limit: 2, seek, ...selection });
    items.push(...page.items);
    if ((seek = page.seekNext) === "") return items;
  }
}

function stateOf(store) {
  const items = [];
  const keep = ({ gtype, gid }, ...rest) => items.push([gtype, gid, ...rest]);
  const capture = captureDocuments(store.graph, {
    header: (header) => items.push(header),
    doc: keep,
    connection: keep,
  });
  while (!capture.next().done);
  return [items, scanVertices(store, WHOLE), scanEdges(store, WHOLE)];
}

async function expectSame(db, store, model) {
  for (const kind of ["docs", "connections"]) {
    const all = model.all(kind);
    const search = (selection) => paged((filter) => db[kind].search(filter), selection);
    expect(await search({ reverse: true })).toEqual(all.toReversed());
    const heavy = all.filter(({ attributes }) => attributes.weight === 2);
    expect(await search({ index: "heavy" })).toEqual(heavy);
    const rank = ({ attributes }) => [undefined, -3, 2, "9"].indexOf(attributes.weight);
    expect(await search({ sort: "attributes.weight" })).toEqual(
      all.toSorted((a, b) => rank(a) - rank(b)),
    );
  }
  for (const { ref } of model.all("docs")) {
    expect(await paged((page) => db.connectionsFrom(ref, page), {})).toEqual(model.at(ref, "from"));
    expect(await paged((page) => db.connectionsTo(ref, page), { reverse: true })).toEqual(
      model.at(ref, "to").reverse(),
    );
    const found = await db.traverse({ root: ref, limit: 9, maxDepth: 9, maxHops: 9 });
    expect(found.map(({ doc, depth }) => [vertexKeyOf(doc.ref), depth])).toEqual(
      model.depthsFrom(ref),
    );
  }
  const edges = scanEdges(store, WHOLE).edges.map((edge) => [
    `${edge.tail} ${edge.head} ${edge.label}`,
    edge.weight,
  ]);
  expect(new Map(edges)).toEqual(new Map([...model.madeEdges(), ...model.plainEdges]));
  expect(
    scanVertices(store, WHOLE).vertices.map(({ key, value }) => [key, JSON.parse(value.value)]),
  ).toEqual(model.all("docs").map(({ ref, attributes }) => [vertexKeyOf(ref), attributes]));
}

test("agrees with a naive model, and with a replica that sweeps at other times", async () => {
  const property = fc.asyncProperty(steps, fc.boolean(), async (history, isEager) => {
    const model = new Model();
    const clock = () => model.nowMs;
    const [store, replica] = [isEager, !isEager].map(
      (sweepOnWrite) => new Store({ clock, sweepOnWrite }),
    );
    const append = (...commands) => {
      const outcomes = [];
      for (const each of [store, replica]) {
        each.apply({ timeMs: clock(), commands }, (_, outcome) => outcomes.push(outcome));
      }
      expect(outcomes[0]).toBe(outcomes[1]);
      return outcomes[0];
    };
    const db = new Documents(store, (command) => append(command));
    const verbs = {
      write: (kind, mode, inputs) => db[kind][mode](inputs, { identityConnections: false }),
      delete: (kind, ref) => db[kind].delete(ref),
      async addEdge(from, to, label) {
        const edge = { tail: vertexKeyOf(from), head: vertexKeyOf(to), label };
        append(store.plan.writeEdge("addEdge", edge));
      },
      wait: async () => {},
    };
    await db.setRules(RULES);

    for (const [position, [verb, ...args]] of history.entries()) {
      if (verb === "addEdge" && !(db.docs.has(args[0]) && db.docs.has(args[1]))) continue;
      const code = await verbs[verb](...args).then(
        () => undefined,
        (error) => error.code ?? error,
      );
      expect(code).toBe(model[verb](...args));
      if (position % 8 === 7) await expectSame(db, store, model);
    }
    append();
    await expectSame(db, store, model);
    expect(stateOf(replica)).toEqual(stateOf(store));

    while (store.sweep(7));
    const { docs, connections } = store.graph.documents;
    const sizes = [docs.byRef, connections.byRef, connections.byFrom, connections.byTo].map(
      ({ size }) => size,
    );
    expect(sizes).toEqual([model.docs.size, ...Array(3).fill(model.connections.size)]);
    await expectSame(db, store, model);
  });
  await fc.assert(property, { numRuns: 60 });
});
