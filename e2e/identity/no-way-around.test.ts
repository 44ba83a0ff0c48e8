// A document that the rules deny to a user, and every other way by which it might be read. Root
// tries each way too, which shows that the way does lead to it.
import { connect } from "@lantern/client";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { runLantern } from "../support/cli.js";
import { ROOT_EMAIL, startProvider } from "../support/openid-provider.js";
import { ADMIN, DOCS, GRAPH, onRequest, onResponse, serve, V04 } from "./doors.js";

const provider = await startProvider();
afterAll(() => provider.close());

const SECRET = "the plans for the harbour";
const KEY = "note:private";
const REF = { gtype: "note", gid: "private" };
const ada = await provider.tokenOf("ada@example.com");
const root = await provider.tokenOf(ROOT_EMAIL);

async function setUp() {
  const lantern = await serve(provider, { requireRequestAuthorizers: true });
  await lantern.setRules(
    onRequest(`${DOCS}/GetDoc`, "true"),
    onResponse(`${DOCS}/GetDoc`, "!has(this.target.attributes.secret)"),
    // These are open, and open nothing else.
    onRequest(`${GRAPH}/Batch`, "true"),
    onRequest(`${GRAPH}/GetWatchCursor`, "true"),
    onRequest(`${GRAPH}/GetVertex`, "this.target.key.startsWith('film:')"),
  );
  const { call } = lantern.as(root);
  const { cursor } = await call(`${GRAPH}/GetWatchCursor`);
  await call(`${DOCS}/CreateDoc`, { ref: REF, attributes: { secret: SECRET } });
  return { ...lantern, cursor };
}

/** Each gives what it read, up to the secret, or why it could not. */
const rpc = (path, request) => async (lantern, token) => {
  let text = "";
  try {
    const sent = path.endsWith("/Watch") ? { after: lantern.cursor } : request;
    for await (const answer of lantern.as(token).stream(path, sent)) {
      text += JSON.stringify(answer, withBytesDecoded);
      if (text.includes(SECRET)) break;
    }
  } catch (error) {
    text += error.message;
  }
  return text;
};
const http = (path) => async (lantern, token) =>
  (await fetch(lantern.url + path, { headers: { authorization: `Bearer ${token}` } })).text();
const command = (line) => async (lantern, token) => {
  const env = { LANTERN_TOKEN: token, LANTERN_PORT: String(lantern.server.port) };
  const { stdout, stderr } = await runLantern(line.split(" "), { env });
  return stdout + stderr;
};

function withBytesDecoded(name, value) {
  return name === "data" && typeof value === "string" ? atob(value) : value;
}

const graphql = (query) => http(`/graphql?${new URLSearchParams({ query })}`);

const WAYS = {
  "GraphQL getDoc": graphql('{ getDoc(where: { gtype: "note", gid: "private" }) { attributes } }'),
  "GraphQL searchDocs": graphql(
    '{ searchDocs(where: { gtype: "*", limit: 9 }) { docs { attributes } } }',
  ),
  "GraphQL getVertex": graphql(`{ getVertex(key: "${KEY}") { vertex { value } } }`),
  "GraphQL illuminate": graphql(
    `{ illuminate(seeds: "${KEY}") { subgraph { vertices { value } } } }`,
  ),
  GetDoc: rpc(`${DOCS}/GetDoc`, REF),
  SearchDocs: rpc(`${DOCS}/SearchDocs`, { gtype: "*", limit: 10 }),
  "an edit's echo": rpc(`${DOCS}/EditDoc`, { ref: REF }),
  GetVertex: rpc(`${GRAPH}/GetVertex`, { key: KEY }),
  GetVertices: rpc(`${GRAPH}/GetVertices`, { keys: [KEY] }),
  ScanVertices: rpc(`${GRAPH}/ScanVertices`, {}),
  Illuminate: rpc(`${GRAPH}/Illuminate`, { seeds: [KEY] }),
  Batch: rpc(`${GRAPH}/Batch`, {
    calls: [{ get_vertex: { key: "film:a" } }, { get_vertex: { key: KEY } }, { scan_vertices: {} }],
  }),
  Watch: rpc(`${GRAPH}/Watch`, {}),
  Backup: rpc(`${ADMIN}/Backup`, {}),
  "v0.4 GetVertex": rpc(`${V04}/GetVertex`, { key: KEY }),
  "v0.4 Illuminate": rpc(`${V04}/Illuminate`, { seed: KEY }),
  REST: http(`/v1/vertices/${KEY}`),
  "lantern export": command("export - --format json"),
};

test.each(Object.keys(WAYS))("%s shows it to root, and not to a user", async (name) => {
  const lantern = await setUp();
  const [roots, users] = await Promise.all([root, ada].map((token) => WAYS[name](lantern, token)));
  expect(roots).toContain(SECRET);
  expect(users).toContain("authorizer");
  expect(users).not.toContain(SECRET);
});

test("the client's batches keep an allowed call apart from a denied one", async () => {
  const db = connect((await setUp()).url, { token: ada });
  onTestFinished(() => db.close());
  expect(await Promise.allSettled([db.getVertex("film:a"), db.getVertex(KEY)])).toMatchObject([
    { status: "fulfilled" },
    { reason: { code: "PERMISSION_DENIED" } },
  ]);
});

test("the client's watch goes on past an expiry only with a new token", async () => {
  const { url, as } = await serve(provider);
  const exp = Math.floor(Date.now() / 1000) + 600;
  const brief = await provider.sign(ROOT_EMAIL, { exp });
  const tokens = [brief, () => (Date.now() < 1000 * exp ? brief : root)];
  const watches = tokens.map((token) => {
    const db = connect(url, { token });
    onTestFinished(() => db.close());
    return { db, changes: db.watch({ prefix: "k" })[Symbol.asyncIterator]() };
  });
  const nextOfEach = async (key) => {
    const reading = Promise.allSettled(watches.map(({ changes }) => changes.next()));
    await as(root).call(`${GRAPH}/PutVertex`, { key });
    return JSON.stringify((await reading).map(({ value, reason }) => value ?? reason.code));
  };
  await Promise.all(watches.map(({ db }) => db.stats()));
  expect(await nextOfEach("k1")).toMatch(/k1.*k1/);
  vi.setSystemTime(1000 * exp);
  onTestFinished(() => void vi.useRealTimers());
  expect(await nextOfEach("k2")).toMatch(/^\["UNAUTHENTICATED".*k2/);
});

test("a rule sees every key of a long bulk write, alone or in a batch", async () => {
  const { url, as, setRules } = await setUp();
  const films = "this.target.edges.keys.all(key, key.startsWith('film:'))";
  await setRules(onRequest(`${GRAPH}/PutEdges`, films));
  const db = connect(url, { token: ada });
  onTestFinished(() => db.close());
  const keysEndingIn = (last) => [...Array.from({ length: 200 }, (_, at) => `film:${at}`), last];
  const alone = (last) =>
    as(ada).outcome(`${GRAPH}/PutEdges`, {
      edges: { keys: keysEndingIn(last), tails: [0], heads: [200] },
    });
  const batched = (last) =>
    db.putEdges(keysEndingIn(last).map((head) => ({ tail: "film:0", head })));

  expect([await alone("film:a"), await alone(KEY)]).toEqual(["OK", "PermissionDenied"]);
  const outcomes = await Promise.allSettled([batched("film:b"), batched(KEY)]);
  expect(outcomes.map(({ reason }) => reason?.code)).toEqual([undefined, "PERMISSION_DENIED"]);
  expect(await as(root).call(`${GRAPH}/GetDegree`, { key: "film:0" })).toMatchObject({
    out_degree: 202,
  });
});
