import { create, createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { createClient } from "@connectrpc/connect";
import { createAsyncIterable } from "@connectrpc/connect/protocol";
import { expect, test } from "vitest";
import { Health } from "../gen/grpc/health/v1/health_pb.js";
import * as v1 from "../gen/grpc/reflection/v1/reflection_pb.js";
import * as v1alpha from "../gen/grpc/reflection/v1alpha/reflection_pb.js";
import { MemoryJournal } from "../journal/memory-journal.js";
import { http } from "../test-support/raw-http.js";
import { failureOf, testServer, until } from "../test-support/test-server.js";

test("readiness follows the journal, and liveness does not", async () => {
  const { port, transport, context } = await testServer(
    {},
    { journal: (store) => new MemoryJournal(store) },
  );
  const health = createClient(Health, transport);
  const probe = async () => [
    (await http(port, "GET", "/healthz")).status,
    (await http(port, "HEAD", "/readyz")).status,
    (await health.check({ service: "lantern.v1.GraphService" })).status,
  ];
  expect(await probe()).toEqual([200, 200, 1]);
  context.journal.ready = false;
  expect(await probe()).toEqual([200, 503, 2]);
  expect((await health.list({})).statuses["graph.v1.LanternService"].status).toBe(2);
  expect((await failureOf(health.check({ service: "nope" })))[0]).toBe(5);
});

test.each([v1, v1alpha])("reflection describes every service that it lists", async (version) => {
  const client = createClient(version.ServerReflection, (await testServer()).transport);
  const ask = async (kind, value) => {
    const questions = createAsyncIterable([{ messageRequest: { case: kind, value } }]);
    const replies = [];
    for await (const reply of client.serverReflectionInfo(questions)) replies.push(reply);
    return replies[0].messageResponse.value;
  };
  const names = (await ask("listServices", "")).service.map(({ name }) => name);
  expect(names).toEqual(
    expect.arrayContaining(["lantern.v1.GraphService", "graph.v1.LanternService"]),
  );
  for (const name of names) {
    const { fileDescriptorProto } = await ask("fileContainingSymbol", name);
    const files = fileDescriptorProto.map((bytes) => fromBinary(FileDescriptorProtoSchema, bytes));
    const registry = createFileRegistry(create(FileDescriptorSetSchema, { file: files.reverse() }));
    expect(registry.getService(name).methods.length).toBeGreaterThan(0);
  }
  expect(await ask("fileContainingSymbol", "graph.v1.LanternService.GetEdge")).toHaveProperty(
    "fileDescriptorProto",
  );
  expect((await ask("fileByFilename", "nope.proto")).errorCode).toBe(5);
});

test("metrics count calls, in batches too, and show the graph and the event loop", async () => {
  const { graph, port } = await testServer();
  const add = { tail: "a", head: "b" };
  await graph.addEdge(add);
  await failureOf(graph.addEdge({}));
  await graph.batch({ calls: [{ request: { case: "addEdge", value: add } }] });
  const { text, headers } = await http(port, "GET", "/metrics");
  const labels = 'service="lantern.v1.GraphService",method="AddEdge"';
  expect(headers["content-type"]).toContain("text/plain; version=0.0.4");
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      `lantern_calls_total{${labels},code="OK"} 2`,
      `lantern_calls_total{${labels},code="INVALID_ARGUMENT"} 1`,
      `lantern_call_duration_seconds_bucket{${labels},le="+Inf"} 2`,
      `lantern_request_bytes_total{${labels}} 16`,
      "lantern_edges 1",
      "lantern_sweep_lag_seconds 0",
      expect.stringMatching(/^nodejs_eventloop_lag_p99_seconds /),
    ]),
  );
});

test("the sweep is a routine, and frees what expires with no call to prompt it", async () => {
  const { graph, admin, clock } = await testServer();
  const heads = Array.from({ length: 5000 }, (_, i) => i);
  const edges = { keys: heads.map(String), tails: heads.map(() => 0), heads, ttlMs: [1000] };
  await graph.addEdges({ edges });
  clock.nowMs += 1000;
  await until(async () =>
    expect(await graph.getStats({})).toMatchObject({ vertices: 0, edges: 0 }),
  );
  const { routines, journal } = await admin.getServerInfo({});
  expect(routines).toContainEqual(expect.objectContaining({ id: "sweep", state: "running" }));
  expect(journal).toMatchObject({ kind: "memory", durable: false });
});

test("profiles are what DevTools opens, one at a time, and stop with their caller", async () => {
  const { admin, quiet, logs } = await testServer();
  const parsed = ({ profile }) => JSON.parse(Buffer.from(profile).toString());
  expect(parsed(await admin.profileHeap({ durationMs: 10 }))).toHaveProperty("head");
  expect((await failureOf(admin.profileCpu({ durationMs: 1e9 })))[0]).toBe(3);
  logs.length = 0;
  const controller = new AbortController();
  const long = failureOf(admin.profileCpu({ durationMs: 300_000 }, { signal: controller.signal }));
  await until(() => expect(logs).toContainEqual(expect.objectContaining({ kind: "cpu" })));
  expect((await failureOf(admin.profileCpu({ durationMs: 10 })))[0]).toBe(9);
  controller.abort();
  await long;
  await quiet();
  expect(parsed(await admin.profileCpu({ durationMs: 10 })).nodes.length).toBeGreaterThan(0);
});
