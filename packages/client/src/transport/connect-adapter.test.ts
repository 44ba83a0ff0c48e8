import { createGrpcTransport } from "@connectrpc/connect-node";
import { expect, test } from "vitest";
import { connect, UncertainWriteError } from "../index.js";
import { failureOf, scriptedServer } from "../test-support/scripted-server.js";

test.each([
  ["is cut short", (batch) => batch.send(Buffer.from([0, 0, 0, 0, 9, 1])), {}],
  ["is missing", (batch) => batch.send(Buffer.alloc(0)), {}],
  ["is over the transport's own limit", (batch) => batch.answer(), { readMaxBytes: 15 }],
])(
  "writes whose answer %s are uncertain, and sent again only under their key",
  async (_, script, options) => {
    const server = await scriptedServer(script);
    const db = connect(createGrpcTransport({ baseUrl: `http://${server.address}`, ...options }));
    const errors = await Promise.all(["a", "b"].map((key) => failureOf(db.addEdge(key, "c"))));
    expect(errors).toEqual(Array(2).fill(expect.any(UncertainWriteError)));
    const [first, ...retries] = server.batches.map(({ request }) => request);
    expect(first.idempotencyKey).not.toBe("");
    for (const retry of retries) expect(retry).toEqual({ ...first, firstSentAfterMs: 0 });
  },
);
