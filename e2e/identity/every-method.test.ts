// Each method, by each way in, as each kind of caller. The methods come from the .proto files, so
// one that is added is tried too.
import { Code } from "@connectrpc/connect";
import { afterAll, describe, expect, test } from "vitest";
import { OTHER_CLIENT_ID, ROOT_EMAIL, startProvider } from "../support/openid-provider.js";
import { ADMIN, DOCS, GRAPH, METHODS, named, onRequest, serve, TRANSPORT_NAMES } from "./doors.js";
import { GRAPHQL_FIELDS, GRAPHQL_TRANSPORTS } from "./graphql-doors.js";

const provider = await startProvider();
afterAll(() => provider.close());

const ALLOWED = "ada@example.com";
const CALLERS = {
  nobody: undefined,
  "an expired token": await provider.sign(ROOT_EMAIL, { exp: Math.floor(Date.now() / 1000) - 1 }),
  "a wrong audience": (await provider.logIn(ROOT_EMAIL, { clientId: OTHER_CLIENT_ID })).idToken,
  "a denied user": await provider.tokenOf("eve@example.com"),
  "an allowed user": await provider.tokenOf(ALLOWED),
  "an allowed user's opaque token": (await provider.logIn(ALLOWED)).accessToken,
  root: await provider.tokenOf(ROOT_EMAIL),
};
const EXPECTED = [
  ...["Unauthenticated", "Unauthenticated", "Unauthenticated", "PermissionDenied"],
  ...["let in", "let in", "let in"],
];

const PATHS = [...METHODS.keys()].filter((path) => path !== `${GRAPH}/Batch`);
const RULES = PATHS.map((path) => onRequest(path, `this.user.attributes.email == "${ALLOWED}"`));
/** Any other request is empty, and a call that is let in may go on to refuse it as invalid. */
const REQUESTS = {
  [`${DOCS}/SetAuthorizers`]: named(RULES),
  [`${ADMIN}/ProfileCpu`]: { duration_ms: -1 },
  [`${ADMIN}/ProfileHeap`]: { duration_ms: -1 },
};
const REST = [
  ...["GET /v1/illuminate/a", "GET /v1/vertices/a", "PUT /v1/vertices", "DELETE /v1/vertices/a"],
  ...["GET /v1/edges/a/b", "PUT /v1/edges/add", "PUT /v1/edges/put", "DELETE /v1/edges/a/b"],
];
const BATCHED = METHODS.get(`${GRAPH}/Batch`).input.field.calls.message.oneofs[0].fields;

function verdict(outcome: string): string {
  const isRefusal = /Unauthenticated|PermissionDenied|Unavailable|Internal|Unknown/.test(outcome);
  return isRefusal ? outcome : "let in";
}

async function expectTable(rows: string[], attempt: (row: string, token) => Promise<string>) {
  const found = {};
  for (const row of rows) {
    const outcomes = Object.values(CALLERS).map((token) => attempt(row, token));
    found[row] = (await Promise.all(outcomes)).map(verdict);
  }
  expect(found).toEqual(Object.fromEntries(rows.map((row) => [row, EXPECTED])));
}

async function overHttp(url: string, route: string, token?: string): Promise<string> {
  const [method, path] = route.split(" ");
  const headers = token === undefined ? {} : { authorization: `Bearer ${token}` };
  const response = await fetch(url + path, { method, headers });
  const text = await response.text();
  return response.ok ? "OK" : Code[JSON.parse(text).code];
}

async function inBatch(caller, name: string): Promise<string> {
  try {
    const { results } = await caller.call(`${GRAPH}/Batch`, { calls: [{ [name]: {} }] });
    return Code[results[0].failure?.code] ?? "OK";
  } catch (error) {
    return Code[error.code];
  }
}

test("the table has every service in it", () => {
  expect(PATHS.filter((path) => path.startsWith(DOCS))).toHaveLength(44);
  const others = [`${GRAPH}/Watch`, `${ADMIN}/Backup`, "/graph.v1.LanternService/GetEdge"];
  expect(PATHS).toEqual(expect.arrayContaining([...others, "/api.RulesService/SetRules"]));
});

describe("with an authorizer for every method", () => {
  async function ruled() {
    const lantern = await serve(provider);
    await lantern.setRules(...RULES);
    return lantern;
  }

  test.each(TRANSPORT_NAMES)("over %s", async (transport) => {
    const { as } = await ruled();
    await expectTable(PATHS, (path, token) => as(token, transport).outcome(path, REQUESTS[path]));
  });

  test.each(Object.entries(GRAPHQL_TRANSPORTS))("over GraphQL by %s", async (name, attempt) => {
    const { url } = await ruled();
    const fields = Object.keys(GRAPHQL_FIELDS).filter(
      (field) => field !== "stream" || name !== "POST",
    );
    await expectTable(fields, (field, token) => attempt(url, GRAPHQL_FIELDS[field], token));
  });

  test("over REST", async () => {
    const { url } = await ruled();
    await expectTable(REST, (route, token) => overHttp(url, route, token));
  });

  test.each(["gRPC", "Connect with JSON"])("in a batch, over %s", async (transport) => {
    const { as } = await ruled();
    const names = BATCHED.map(({ name }) => name);
    await expectTable(names, (name, token) => inBatch(as(token, transport), name));
  });
});

describe("with no authorizers", () => {
  const token = CALLERS["an allowed user"];

  async function openTo(caller): Promise<string[]> {
    const outcomes = await Promise.all(PATHS.map((path) => caller.outcome(path, REQUESTS[path])));
    return PATHS.filter((_, at) => outcomes[at] !== "PermissionDenied");
  }

  test.each(TRANSPORT_NAMES)("a user has the document API, less Set, over %s", async (name) => {
    const { as } = await serve(provider);
    const expected = PATHS.filter((path) => path.startsWith(DOCS) && !path.includes("/Set"));
    expect(await openTo(as(token, name))).toEqual(expected);
  });

  test("a user has no REST route, no metrics and no call of a batch", async () => {
    const { as, url } = await serve(provider);
    const outcomes = await Promise.all([
      ...[...REST, "GET /metrics"].map((route) => overHttp(url, route, token)),
      ...BATCHED.map(({ name }) => inBatch(as(token), name)),
    ]);
    expect(new Set(outcomes)).toEqual(new Set(["PermissionDenied"]));
  });

  test("--require-request-authorizers leaves a user nothing, and root everything", async () => {
    const { as } = await serve(provider, { requireRequestAuthorizers: true });
    expect(await openTo(as(token))).toEqual([]);
    expect(await openTo(as(CALLERS.root))).toEqual(PATHS);
  });
});
