import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { startProvider } from "../support/openid-provider.js";
import { DOCS, GRAPH, named, onRequest, onResponse, outcomeOf, serve, V04 } from "./doors.js";

const provider = await startProvider();
afterAll(() => provider.close());

const ADA = "ada@example.com";
const DENIED = "PermissionDenied";
const ada = await provider.tokenOf(ADA);
const ADA_REF = { gtype: "user", gid: ADA };
const note = (gid, attributes = {}) => ({ ref: { gtype: "note", gid }, attributes });

async function setUp(rules, options = {}) {
  const lantern = await serve(provider, options);
  await lantern.setRules(...rules);
  const root = await lantern.root();
  await root.call(`${DOCS}/CreateDocs`, { docs: [note("a", { open: true }), note("b")] });
  const has = async (gid) => !!(await root.call(`${DOCS}/HasDoc`, note(gid).ref)).value;
  return { ...lantern, root, has, user: lantern.as(ada) };
}

describe("who a user is", () => {
  const asRoot = { email: "root@example.com" };
  const all = { gtype: "*", limit: 100 };
  const claim = { ref: { gtype: "created", gid: "x" }, from: ADA_REF, to: note("a").ref };

  test.each([
    ["EditDoc", { ref: ADA_REF, attributes: asRoot }],
    ["PutDoc", { ref: ADA_REF, attributes: asRoot }],
    ["PutDocs", { docs: [note("c"), { ref: ADA_REF, attributes: asRoot }] }],
    ["EditDocs", { filter: all, attributes: asRoot }],
    ["SeedDocs", { ref: ADA_REF, attributes: asRoot }],
    ["CreateDoc", { ref: { gtype: "user", gid: "next@example.com" } }],
    ["PushDocConstructors", { ref: { gtype: "user", gid: "next@example.com" } }],
    ["DelDoc", ADA_REF],
    ["DelDocs", all],
    ["CreateConnection", claim],
    ["SearchAndConnectMe", { filter: { gtype: "note", limit: 1 }, gtype: "created" }],
    ["DelConnections", { gtype: "created_by", limit: 1 }],
  ])("is not theirs to change with %s", async (name, request) => {
    const { user, root } = await setUp([]);
    await user.call(`${DOCS}/Me`);
    const everything = () =>
      Promise.all(["Docs", "Connections"].map((kind) => root.call(`${DOCS}/Search${kind}`, all)));
    const before = await everything();
    expect(await user.outcome(`${DOCS}/${name}`, request)).toBe(DENIED);
    expect(await everything()).toEqual(before);
  });

  test("is not theirs to change through the graph, even where it is open to them", async () => {
    const { user } = await setUp([onRequest(`${GRAPH}/PutVertex`, "true")]);
    const request = { key: `user:${ADA}`, value: { json: "{}" } };
    expect(await user.outcome(`${GRAPH}/PutVertex`, request)).toBe("FailedPrecondition");
  });

  test("does not become root by the email in their document", async () => {
    const { user, root, as } = await setUp([]);
    await user.call(`${DOCS}/Me`);
    await root.call(`${DOCS}/EditDoc`, { ref: ADA_REF, attributes: asRoot });
    expect(await as(await provider.tokenOf(ADA)).outcome(`${GRAPH}/GetStats`)).toBe(DENIED);
  });

  test("is stored at first contact, whatever the call, and root may add to it", async () => {
    const rule = onRequest(`${GRAPH}/GetStats`, "this.user.attributes.role == 'analyst'");
    const { user, root } = await setUp([rule]);
    const outcomes = [await user.outcome(`${GRAPH}/GetStats`)];
    for (const role of ["analyst", "guest"]) {
      await root.call(`${DOCS}/EditDoc`, { ref: ADA_REF, attributes: { role } });
      outcomes.push(await user.outcome(`${GRAPH}/GetStats`));
    }
    expect(outcomes).toEqual([DENIED, "OK", DENIED]);
  });

  test("loses what root added as soon as their document expires", async () => {
    const clock = { nowMs: Date.now() };
    const rule = onRequest(`${GRAPH}/GetStats`, "this.user.attributes.role == 'analyst'");
    const { user, root } = await setUp([rule], { clock: () => clock.nowMs });
    await user.call(`${DOCS}/Me`);
    const edit = { ref: ADA_REF, attributes: { role: "analyst" }, ttl_ms: 1000 };
    await root.call(`${DOCS}/EditDoc`, edit);
    expect(await user.outcome(`${GRAPH}/GetStats`)).toBe("OK");
    clock.nowMs += 1000;
    expect(await user.outcome(`${GRAPH}/GetStats`)).toBe(DENIED);
  });

  test("keeps its first claims, while this.claims follows the token", async () => {
    const { as } = await setUp([onRequest(`${DOCS}/Me`, "'staff' in this.claims.groups")]);
    const inGroups = async (...groups) => as(await provider.sign(ADA, { groups }));
    await (await inGroups("staff")).call(`${DOCS}/Me`);
    const me = await (await inGroups("staff", "new")).call(`${DOCS}/Me`);
    expect(me.attributes.groups).toEqual(["staff"]);
    expect(await (await inGroups()).outcome(`${DOCS}/Me`)).toBe(DENIED);
  });
});

describe("which calls are allowed", () => {
  test("Set calls are root's until an authorizer says otherwise", async () => {
    const { user } = await setUp([onRequest(`${DOCS}/SetIndexes`, "true")]);
    const names = ["SetAuthorizers", "SetConstraints", "SetTriggers", "SetIndexes"];
    const outcomes = await Promise.all(names.map((name) => user.outcome(`${DOCS}/${name}`)));
    expect(outcomes).toEqual([DENIED, DENIED, DENIED, "OK"]);
    const all = { authorizers: named([]) };
    expect(await user.outcome("/api.RulesService/SetRules", all)).toBe(DENIED);
  });

  test.each([
    [{}, ["OK", "OK", "OK", "OK"]],
    [{ requireRequestAuthorizers: true }, [DENIED, "OK", DENIED, DENIED]],
    [{ requireResponseAuthorizers: true }, [DENIED, DENIED, "OK", "OK"]],
  ])("%j asks only for its own phase", async (flags, expected) => {
    const rules = [onRequest(`${DOCS}/GetDoc`, "true"), onResponse(`${DOCS}/HasDoc`, "true")];
    const { user } = await setUp(rules, flags);
    const outcomes = [await user.outcome(`${DOCS}/Me`)];
    // DelDoc has no response to authorize.
    for (const name of ["GetDoc", "HasDoc", "DelDoc"]) {
      outcomes.push(await user.outcome(`${DOCS}/${name}`, note("a").ref));
    }
    expect(outcomes).toEqual(expected);
  });

  test.each([
    [["false", "true"], ["true", "false"], "OK"],
    [["true"], ["false"], DENIED],
    [["false"], ["true"], DENIED],
    [["this.target.missing == 1", "'true'"], [], DENIED],
  ])("one of %j and one of %j must be true", async (requests, responses, expected) => {
    const { user, root } = await setUp([
      ...requests.map((expression) => onRequest(`${DOCS}/Me`, expression)),
      ...responses.map((expression) => onResponse(`${DOCS}/Me`, expression)),
    ]);
    expect(await user.outcome(`${DOCS}/Me`)).toBe(expected);
    expect(await root.outcome(`${DOCS}/Me`)).toBe("OK");
  });

  test("each of a run of calls is judged as it would be alone", async () => {
    const rule =
      "$.label == 'x' ? $.tail == 'a' : has($.weight) && $.weight > 1.0 || $.head == 'a'";
    const { user } = await setUp([
      onRequest(`${GRAPH}/AddEdge`, rule.replaceAll("$", "this.target")),
    ]);
    const model = ({ label, tail, head, weight }) =>
      label === "x" ? tail === "a" : weight > 1 || head === "a";
    const key = fc.constantFrom("a", "b");
    const fields = {
      tail: key,
      head: key,
      label: fc.constantFrom("", "x"),
      weight: fc.constantFrom(1, 2),
    };
    const edges = fc.array(fc.record(fields, { requiredKeys: ["tail", "head"] }), {
      minLength: 10,
    });
    const property = fc.asyncProperty(edges, async (run) => {
      const { results } = await user.call(`${GRAPH}/Batch`, {
        calls: run.map((add_edge) => ({ add_edge })),
      });
      expect(results.map(({ failure }) => failure === undefined)).toEqual(run.map(model));
    });
    await fc.assert(property, { numRuns: 30 });
  });

  test("a verdict is not carried to other headers, another request or another time", async () => {
    const clock = { nowMs: Date.now() };
    const { as, user } = await setUp(
      [
        onRequest(`${DOCS}/Me`, "this.headers['x-team'] == 'blue'"),
        onRequest(`${DOCS}/GetDoc`, "this.target.gid == 'a'"),
        onRequest(`${DOCS}/GetSchema`, `now() < ${Math.ceil(clock.nowMs / 1000) + 10}`),
      ],
      { clock: () => clock.nowMs },
    );
    const attempt = (team, gid) =>
      Promise.all([
        as(ada, "gRPC", { "X-Team": team }).outcome(`${DOCS}/Me`),
        user.outcome(`${DOCS}/GetDoc`, note(gid).ref),
        user.outcome(`${DOCS}/GetSchema`),
      ]);
    expect(await attempt("blue", "a")).toEqual(["OK", "OK", "OK"]);
    clock.nowMs += 20_000;
    expect(await attempt("red", "b")).toEqual([DENIED, DENIED, DENIED]);
  });
});

describe.each(["gRPC", "Connect with JSON"])("this.target, over %s,", (transport) => {
  const [a, b] = [note("a").ref, note("b").ref];
  const link = { ref: { gtype: "cites", gid: "l" }, from: a, to: b };
  const filter = { gtype: "note", limit: 5 };
  const D = (name) => `${DOCS}/${name}`;

  // In the expressions, $ stands for this.target.
  test.each([
    [D("CreateDoc"), note("c", { n: 1 }), "$.ref.gtype == 'note'", "$.attributes.n == 1.0"],
    [D("CreateDoc"), { ref: { gtype: "note" } }, "$.attributes == {} && $.ref.gid == ''", "true"],
    [D("EditDoc"), note("a", { n: 2 }), "$.attributes.n == 2.0", "$.attributes.open"],
    [D("EditDocs"), { filter }, "$.filter.limit + 1 == 6", "$.docs[1].ref.gid == 'b'"],
    [D("SearchDocs"), filter, "!$.reverse && $.index == ''", "$.seek_next == ''"],
    [D("PutConnection"), link, "$.from.gid == 'a' && !$.directed", "$.to.gid == 'b'"],
    [D("CreateConnections"), { connections: [link] }, "true", "$.connections[0].from.gid == 'a'"],
    [
      D("ConnectionsFrom"),
      { ...filter, doc_ref: a },
      "$.doc_ref.gid == 'a'",
      "$.connections == []",
    ],
    [D("Broadcast"), { channel: "c", data: { x: null } }, "$.data.x == null", "false"],
    [D("AggregateDocs"), { filter }, "$.aggregate == 'COUNT'", "$.value == 2.0"],
    [`${GRAPH}/GetVertex`, { key: "note:a" }, "true", "$.vertex.value.json.jsonDecode().open"],
    [
      `${GRAPH}/Illuminate`,
      { seeds: ["note:a"], k: 3 },
      "!has($.step)",
      "$.subgraph.depths == [0]",
    ],
    [`${V04}/Illuminate`, { seed: "note:a" }, "$.seed == 'note:a'", "size($.graph.vertices) == 1"],
  ])("is whole for %s %j", async (path, request, asked, answered) => {
    const { as, setRules } = await setUp([]);
    const attempt = async (...expressions) => {
      const [first, second] = expressions.map((text) => text.replaceAll("$", "this.target"));
      await setRules(onRequest(path, first), onResponse(path, second));
      return as(ada, transport).outcome(path, request);
    };
    expect(await attempt(`!(${asked})`, answered)).toBe(DENIED);
    expect(await attempt(asked, answered)).toBe("OK");
  });
});

describe("a write whose answer is denied", () => {
  test("is not made, and is not announced", async () => {
    const { user, root, has } = await setUp([
      onResponse(`${DOCS}/CreateDoc`, "this.target.attributes.open"),
    ]);
    const states = root.stream(`${DOCS}/Stream`, { channel: "state" });
    let first;
    const hearing = states.next().then(({ value }) => (first = value));
    const create = (...args) => user.outcome(`${DOCS}/CreateDoc`, note(...args));
    await user.call(`${DOCS}/Me`);
    for (let round = 0; first === undefined; round++) {
      expect(await create("denied")).toBe(DENIED);
      expect(await create(`kept ${round}`, { open: true })).toBe("OK");
    }
    await hearing;
    await states.return();
    expect(JSON.stringify(first)).not.toContain("denied");
    expect(await has("denied")).toBe(false);
  });

  test("is not made on the graph either, where the answer is judged unseen", async () => {
    const path = `${GRAPH}/AddEdge`;
    const { user, root, setRules } = await setUp([]);
    const edge = { tail: "x", head: "y" };
    const attempt = (...rules) => setRules(...rules).then(() => user.outcome(path, edge));
    const open = onRequest(path, "true");
    expect(await attempt(onResponse(path, "true"))).toBe(DENIED);
    expect(await attempt(open, onResponse(path, "this.target.weight < 9.0"))).toBe(DENIED);
    expect(await attempt(open, onResponse(path, "this.user.ref.gtype == 'user'"))).toBe("OK");
    expect((await root.call(`${GRAPH}/GetEdge`, edge)).edge.weight).toBe(1);
  });
});

describe.each(["gRPC", "gRPC-Web", "Connect with JSON"])("each message over %s", (transport) => {
  async function gather(answers) {
    const seen = [];
    const reading = async () => {
      for await (const answer of answers) seen.push(answer);
    };
    return { outcome: await outcomeOf(reading()), seen };
  }

  test.each([
    ["PushDocConstructors", onRequest],
    ["PushDocConstructors", onResponse],
    ["SeedDocs", onRequest],
  ])("of %s is checked (%#)", async (name, phase) => {
    const { as, has } = await setUp([phase(`${DOCS}/${name}`, "this.target.ref.gid != 'y'")]);
    const answers = as(ada, transport).stream(
      `${DOCS}/${name}`,
      ["x", "y", "z"].map((gid) => note(gid)),
    );
    expect((await gather(answers)).outcome).toBe(DENIED);
    expect([await has("x"), await has("y"), await has("z")]).toEqual([true, false, false]);
  });

  test("of a channel is checked", async () => {
    const rule =
      "this.target.data.n < 3.0 && this.target.user.gid != '' && this.target.timestamp > timestamp(0)";
    const { as, root } = await setUp([onResponse(`${DOCS}/Stream`, rule)]);
    for (const n of [1, 2, 3, 1])
      await root.call(`${DOCS}/Broadcast`, { channel: "c", data: { n } });
    const filter = { channel: "c", min: "2000-01-01T00:00:00Z" };
    const { outcome, seen } = await gather(as(ada, transport).stream(`${DOCS}/Stream`, filter));
    expect([outcome, seen.map(({ data }) => data.n)]).toEqual([DENIED, [1, 2]]);
  });

  test("of a watch stops once its authorizer has gone", async () => {
    const { as, root, setRules } = await setUp([onRequest(`${GRAPH}/Watch`, "true")]);
    const changes = as(ada, transport).stream(`${GRAPH}/Watch`);
    await changes.next();
    await setRules();
    await root.call(`${GRAPH}/PutVertex`, { key: "later" });
    const { outcome, seen } = await gather(changes);
    expect([outcome, seen.flatMap((batch) => batch.changes ?? [])]).toEqual([DENIED, []]);
  });
});
