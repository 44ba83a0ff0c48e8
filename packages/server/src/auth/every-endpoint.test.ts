// Walks all that a server registers, so that a new method or route cannot be left unguarded.
import { expect, test } from "vitest";
import { allServices } from "../services/all-services.js";
import { declaredPaths } from "../services/schema.js";
import { framed, openSession, responseOf } from "../test-support/raw-http.js";
import { testServer } from "../test-support/test-server.js";

const TOKENS = {
  readTokens: ["read-secret"],
  writeTokens: ["write-secret"],
  adminTokens: ["admin-secret"],
};
const OPEN = [
  "Check",
  "List",
  "Watch",
  "healthz",
  "readyz",
  "auth/config",
  "graphql socket",
  "console",
];
const WRITES = /^(Add|Put|Delete|Del|Renew|Set|Create|Edit|Seed|Push|Restore)/;
const PROTOCOLS = ["grpc", "grpc+json", "grpc-web", "proto", "json", "connect+proto"];
const DENIED = 7;
const UNAUTHENTICATED = 16;

/** Every way to every endpoint, each with a `send` that gives the gRPC status of a refusal. */
async function doors(options = TOKENS) {
  let services;
  const parts = await testServer(options, {
    services: (context) => (services = allServices(context)),
  });
  const session = openSession(parts.url);
  const door = (endpoint, verb, path, type) => {
    const send = async (headers) => {
      const head = { ":method": verb, ":path": path, "content-type": `application/${type}` };
      const stream = session.request({ ...head, ...headers }, { endStream: false });
      // One byte is no message, so that a call which is let in ends at once.
      return refusalOf(await responseOf(stream.end(framed(Buffer.from([1])))));
    };
    return { endpoint, name: `${verb} ${path} as ${type}`, send };
  };
  const all = [
    ...services.methods.flatMap((one) =>
      PROTOCOLS.map((type) => door(one, "POST", one.path, type)),
    ),
    ...services.httpRoutes.map((one) => door(one.endpoint, one.verb, one.pattern, "json")),
  ];
  return {
    ...parts,
    ...services,
    all,
    guarded: all.filter(({ endpoint }) => endpoint.access !== "open"),
  };
}

function refusalOf({ code, status, body }) {
  if (code === UNAUTHENTICATED || status === 401 || body.includes('"unauthenticated"'))
    return UNAUTHENTICATED;
  return code === DENIED || status === 403 || body.includes('"permission_denied"')
    ? DENIED
    : "let in";
}

async function expectEach(list, headers, expected) {
  const outcomes = await Promise.all(
    list.map(async ({ name, send }) => [name, await send(headers)]),
  );
  expect(outcomes).toEqual(list.map(({ name, endpoint }) => [name, expected(endpoint)]));
}

test("every declared method is served, only probes and the console's files are open, and writes need write access", async () => {
  const { methods, all } = await doors();
  expect(methods.map(({ path }) => path).sort()).toEqual(declaredPaths().sort());
  const open = all.filter(({ endpoint }) => endpoint.access === "open");
  expect([...new Set(open.map(({ endpoint }) => endpoint.name))]).toEqual(OPEN);
  expect(methods.filter(({ name, access }) => WRITES.test(name) && access === "read")).toEqual([]);
});

test.each([
  undefined,
  "Bearer wrong",
  "Bearer ",
  "Bearer read-secre",
  "Basic read-secret",
  "read-secret",
])("nothing else answers to the credential %s", async (authorization) => {
  const { guarded } = await doors();
  await expectEach(guarded, { authorization }, () => UNAUTHENTICATED);
});

test.each([
  ["read", ["read"]],
  ["write", ["read", "write"]],
  ["admin", ["read", "write", "admin"]],
])("a %s token opens %s, and is never logged", async (role, opens) => {
  const { guarded, logs, quiet } = await doors();
  const expected = ({ access }) => (opens.includes(access) ? "let in" : DENIED);
  await expectEach(guarded, { authorization: `bearer ${role}-secret` }, expected);
  expect(logs.filter(({ level }) => level === "error")).toEqual([]);
  expect(JSON.stringify(logs)).not.toContain("secret");
  await quiet();
});

test.each([
  { origin: "https://other.example" },
  { origin: "null" },
  { ":authority": "rebound.example:6380" },
  { "sec-fetch-site": "cross-site", "sec-fetch-dest": "image" },
])("an open server turns a foreign page away everywhere: %o", async (headers) => {
  await expectEach((await doors({})).all, headers, () => DENIED);
});
