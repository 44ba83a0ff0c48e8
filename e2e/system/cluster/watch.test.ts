// Watches across the nodes of a cluster, on one real NATS server.
import { connect } from "@lantern/client";
import { expect, onTestFinished, test, vi } from "vitest";
import { linkTo } from "./link.js";
import { oneNatsServer } from "./one-nats-server.js";
import { clusterStatus, PATIENTLY } from "./status.js";

const { nats, newCluster, firstKept } = await oneNatsServer();

/** A watch of a client that prefers the nodes in this order. */
async function watchOn(nodes, options = {}) {
  const random = vi.spyOn(Math, "random").mockReturnValue(0.999);
  const db = connect(
    nodes.map(({ url }) => url),
    options,
  );
  onTestFinished(() => db.close());
  const watch = db.watch();
  await watch.ready;
  random.mockRestore();
  return watch;
}

async function take(watch, count) {
  const changes = [];
  while (changes.length < count) changes.push((await watch.next()).value);
  return changes;
}

const brief = (changes) => changes.map(({ sequence, vertex }) => `${sequence} ${vertex.key}`);
const put = ({ db }, keys) => db.putVertices([...keys].map((key) => ({ key, value: 1 })));

async function cuttableLink() {
  const link = await linkTo(nats.servers[0].port);
  onTestFinished(link.close);
  return link;
}

test.each(["grpc", "connect"])(
  "over %s, a watch outlives one node after another",
  async (protocol) => {
    const join = newCluster();
    const [a, b, c] = [await join(), await join(), await join()];
    const watch = await watchOn([a, b, c], { protocol });
    await put(a, "pq");
    expect(brief(await take(watch, 2))).toEqual(["1 p", "2 q"]);
    await a.close();
    await put(c, "rs");
    expect(brief(await take(watch, 2))).toEqual(["3 r", "4 s"]);
    await b.close();
    await put(c, "t");
    expect(brief(await take(watch, 1))).toEqual(["5 t"]);
  },
);

test("a cursor from inside a bulk write is good on another node, if its history is as old", async () => {
  const join = newCluster({ snapshotAfterBytes: 1 });
  const [a, b] = [await join(), await join()];
  const watch = await watchOn([a]);
  await put(a, "pqrs");
  const { cursor: after } = (await take(watch, 2))[1];
  expect(brief(await take(b.db.watch({ after }), 2))).toEqual(["3 r", "4 s"]);

  const { sequence } = await clusterStatus(a);
  const trim = () => put(a, "x").then(() => firstKept(join.stream));
  await expect.poll(trim, PATIENTLY).toBeGreaterThan(sequence);
  await expect((await join()).db.watch({ after }).ready).rejects.toThrow("began after it");
  await expect((await newCluster()()).db.watch({ after }).ready).rejects.toThrow("another server");
});

test("a watch leaves a node that is cut off from the log, or is told if there is no other", async () => {
  const link = await cuttableLink();
  const join = newCluster();
  const [absent, present] = [
    await join({ nats: [link.url], maxStalenessSeconds: 2 }),
    await join(),
  ];
  const [moving, stuck] = [
    await watchOn([absent, present]),
    await watchOn([absent], { retries: 0 }),
  ];
  await put(absent, "p");
  await Promise.all([moving.next(), stuck.next()]);
  link.cut();
  await put(present, "q");
  expect(brief(await take(moving, 1))).toEqual(["2 q"]);
  await expect(stuck.next()).rejects.toThrow("maxStalenessSeconds is 2");
});

test("a watch leaves a node that catches up from a snapshot", async () => {
  const link = await cuttableLink();
  const join = newCluster({ snapshotAfterBytes: 1, maxStalenessSeconds: 600 });
  const [absent, present] = [await join({ nats: [link.url] }), await join()];
  const watch = await watchOn([absent, present]);
  await put(absent, "p");
  await watch.next();
  link.cut();
  const { sequence } = await clusterStatus(present);
  await put(present, "q");
  const trim = () => put(present, "x").then(() => firstKept(join.stream));
  await expect.poll(trim, PATIENTLY).toBeGreaterThan(sequence + 3);
  link.mend();
  expect(brief(await take(watch, 2))).toEqual(["2 q", "3 x"]);
});

test("a restore ends a watch, whichever node it turns to", async () => {
  const join = newCluster();
  const [a, b] = [await join(), await join()];
  const watch = await watchOn([a, b]);
  await a.db.restore(a.db.backup());
  await expect(watch.next()).rejects.toMatchObject({ code: "OUT_OF_RANGE" });
});
