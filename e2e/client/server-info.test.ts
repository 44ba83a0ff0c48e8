import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { once } from "node:events";
import { createServer as createTcpServer } from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";

describe.each(["grpc", "connect"])("serverInfo over %s", (protocol) => {
  it("is answered before the client closes, and refused after", async () => {
    const server = await createServer({ port: 0 });
    onTestFinished(() => server.close());
    const db = connect(server.url, { protocol });
    const [info] = await Promise.all([db.serverInfo(), db.close()]);
    expect(info).toMatchObject({ nodeVersion: process.versions.node, journal: { ready: true } });
    await expect(db.serverInfo()).rejects.toMatchObject({ code: "FAILED_PRECONDITION" });
  });

  it("heeds its timeout and its signal", async () => {
    const silent = createTcpServer((socket) => socket.on("error", () => {}).resume());
    await once(silent.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void silent.close());
    const db = connect(`127.0.0.1:${silent.address().port}`, { protocol });
    await expect(db.serverInfo({ timeout: 20 })).rejects.toMatchObject({
      code: "DEADLINE_EXCEEDED",
    });

    const controller = new AbortController();
    const call = db.serverInfo({ signal: controller.signal });
    controller.abort();
    await expect(call).rejects.toMatchObject({ code: "CANCELLED" });
    await db.close();
  });
});
