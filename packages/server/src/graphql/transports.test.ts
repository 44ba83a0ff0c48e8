import { once } from "node:events";
import { request } from "node:http";
import { describe, expect, test } from "vitest";
import WebSocket from "ws";
import { doc } from "../test-support/document-server.js";
import { graphqlServer } from "../test-support/graphql-server.js";
import { until } from "../test-support/test-server.js";

const NEWS = `subscription { stream(where: { channel: "news", expression: "this.data.n > 1 && this.user.gid == 'root'" }) { data method } }`;
const announce = (n) => `mutation { broadcast(input: { channel: "news", data: { n: ${n} } }) }`;
const heard = (n) => ({
  data: { stream: { data: { n }, method: "/api.DatabaseService/Broadcast" } },
});
const EVENTS = { accept: "text/event-stream" };
const eventsIn = (text) =>
  [...text.matchAll(/^event: (\w+)\ndata: ?(.*)$/gm)].map(([, name, data]) =>
    data ? JSON.parse(data) : name,
  );

async function rawSocket(url, protocol = "graphql-transport-ws", options = {}) {
  const socket = new WebSocket(url, protocol, options);
  const messages = [];
  socket.on("message", (data) => messages.push(JSON.parse(data)));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await once(socket, "open");
  return { socket, messages, closed, send: (message) => socket.send(JSON.stringify(message)) };
}

describe("HTTP", () => {
  test("takes GET for queries, and POST also at the root", async () => {
    const { url, post } = await graphqlServer();
    const get = (query, more = {}) =>
      fetch(`${url}/graphql?${new URLSearchParams({ query, ...more })}`);
    const query = "query ($k: String!) { getDegree(key: $k) { in_degree } }";
    expect(await (await get(query, { variables: '{"k": "a?b"}' })).json()).toEqual({
      data: { getDegree: { in_degree: 0 } },
    });
    const json = { method: "POST", headers: { "content-type": "application/json" } };
    expect(
      await (await fetch(url, { ...json, body: '{"query": "{ __typename }"}' })).json(),
    ).toEqual({ data: { __typename: "Query" } });
    const refused = await Promise.all([
      get(announce(1)),
      get(query, { variables: "{" }),
      post({ query: NEWS }),
      post({ query }, { "content-type": "text/plain" }),
      post([{ query }]),
      post({ query, variables: [] }),
      post({ query: "{" }, { accept: "application/graphql-response+json" }),
    ]);
    for (const response of refused) {
      expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([
        400,
        "InvalidArgument",
      ]);
    }
  });

  test("a request that offers another upgrade is served as it is", async () => {
    const { url } = await graphqlServer();
    const headers = { connection: "upgrade", upgrade: "h2c", "content-type": "application/json" };
    const sent = request(`${url}/graphql`, { method: "POST", headers }).end(
      '{"query": "{ __typename }"}',
    );
    const [response] = await once(sent, "response");
    expect((await response.toArray()).join()).toContain("Query");
  });

  test("events carry a subscription until it ends, fails or is left", async () => {
    const { post, run, subscribed, clock, quiet } = await graphqlServer();
    const leaving = new AbortController();
    await post({ query: NEWS }, EVENTS, { signal: leaving.signal });
    const bounded = await post(
      { query: NEWS.replace("channel", 'max: "2030-01-01T00:00:00Z", channel') },
      EVENTS,
    );
    await subscribed("news", 2);
    for (const n of [1, 2]) await run(announce(n));
    clock.nowMs++;
    expect(eventsIn(await bounded.text())).toEqual([heard(2), "complete"]);
    const failed = await post({ query: NEWS.replace("> 1", ">") }, EVENTS);
    expect(eventsIn(await failed.text())).toMatchObject([
      { errors: [{ extensions: { code: "InvalidArgument" } }] },
      "complete",
    ]);
    leaving.abort();
    await Promise.all([subscribed("news", 0), quiet()]);
  });
});

describe("a WebSocket", () => {
  test("carries subscriptions and other operations, and frees each when it is left", async () => {
    const { socketClient, db, subscribed, quiet } = await graphqlServer();
    const client = socketClient();
    const news = client.iterate({ query: NEWS });
    const changes = client.iterate({
      query: `subscription { stream(where: { channel: "state" }) { data user { gid } } }`,
    });
    for (const n of [1, 2]) await client.iterate({ query: announce(n) }).next();
    expect((await news.next()).value).toEqual(heard(2));
    await db.createDoc({ ...doc("ann", { n: 1 }), ref: { gtype: "user", gid: "ann" } });
    expect((await changes.next()).value.data.stream).toEqual({
      data: { ref: { gtype: "user", gid: "ann" }, attributes: { n: 1 } },
      user: { gid: "root" },
    });
    await expect(client.iterate({ query: "{ nothing }" }).next()).rejects.toMatchObject([
      { extensions: { code: "InvalidArgument" } },
    ]);
    await news.return();
    await subscribed("news", 0);
    changes.next().catch(() => {});
    client.terminate();
    await Promise.all([subscribed("state", 0), quiet()]);
  });

  test("speaks the older protocol at the root, with the token in its first message", async () => {
    const { url, subscribed } = await graphqlServer({ writeTokens: ["secret"] });
    const { send, messages, closed } = await rawSocket(url.replace("http", "ws"), "graphql-ws");
    send({ type: "connection_init", payload: { Authorization: "Bearer secret" } });
    send({ type: "start", id: "1", payload: { query: NEWS, variables: null } });
    await subscribed("news");
    send({ type: "start", id: "2", payload: { query: announce(2) } });
    await until(() =>
      expect(messages).toContainEqual({ type: "data", id: "1", payload: heard(2) }),
    );
    send({ type: "stop", id: "1" });
    await subscribed("news", 0);
    send({ type: "connection_terminate" });
    expect([await closed, messages[0].type]).toEqual([1000, "connection_ack"]);
  });

  test("is refused to a foreign page, and closed on a stranger", async () => {
    const { socketUrl, quiet } = await graphqlServer({
      readTokens: ["secret"],
      allowOrigins: ["https://ours.example"],
    });
    await expect(
      rawSocket(socketUrl, undefined, { origin: "https://other.example" }),
    ).rejects.toThrow("403");
    const outcome = async (message) => {
      const { send, closed, messages } = await rawSocket(socketUrl, undefined, {
        origin: "https://ours.example",
      });
      send(message);
      return [await closed, ...messages];
    };
    expect(await outcome({ type: "connection_init" })).toEqual([4403]);
    expect(await outcome({ type: "subscribe", id: "1", payload: { query: NEWS } })).toEqual([4401]);
    expect(await outcome("nonsense")).toEqual([4400]);
    expect(
      await outcome({ type: "connection_init", payload: { pad: "a".repeat(900_000) } }),
    ).toEqual([1006]);
    await quiet();
  });

  test("has a bound on its operations, and is closed when idle", async () => {
    const { socketUrl, subscribed } = await graphqlServer({ idleTimeoutSeconds: 2 });
    const { send, messages, closed } = await rawSocket(socketUrl);
    const ids = Array.from({ length: 101 }, (_, n) => `${n}`);
    send({ type: "connection_init" });
    for (const id of ids) send({ type: "subscribe", id, payload: { query: NEWS } });
    await until(() =>
      expect(messages[1]).toMatchObject({
        id: "100",
        payload: [{ extensions: { code: "ResourceExhausted" } }],
      }),
    );
    await subscribed("news", 100);
    for (const id of ids) send({ type: "complete", id });
    await closed;
  });
});

test("a shutdown ends sockets and event streams without waiting for them", async () => {
  const { server, socketUrl, post, subscribed, logs } = await graphqlServer({
    shutdownTimeoutSeconds: 60,
  });
  const { send, closed } = await rawSocket(socketUrl);
  send({ type: "connection_init" });
  send({ type: "subscribe", id: "1", payload: { query: NEWS } });
  const text = (await post({ query: NEWS }, EVENTS)).text();
  await subscribed("news", 2);
  await server.close();
  expect(await closed).toBe(1001);
  expect(eventsIn(await text)).toMatchObject([
    { errors: [{ extensions: { code: "Unavailable" } }] },
    "complete",
  ]);
  expect(logs.filter(({ level }) => level === "warn" || level === "error")).toEqual([]);
});
