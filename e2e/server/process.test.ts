import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import * as raw from "../../packages/server/src/test-support/raw-http.js";
import { cleanEnvironment, finished } from "../support/cli.js";
import { SERVER_BIN, startServerProcess } from "../support/server-process.js";
import { credentialFiles } from "./credentials.js";

const run = (...flags) =>
  finished(spawn(process.execPath, [SERVER_BIN, ...flags], { env: cleanEnvironment() }));

async function start(flags, env?) {
  const server = await startServerProcess(flags, env);
  onTestFinished(async () => void (await server.stop("SIGKILL")));
  const logged = (msg) =>
    vi.waitFor(() => expect(server.logs.map((line) => line.msg)).toContain(msg), 60_000);
  return { ...server, logged };
}

test.each(["SIGTERM", "SIGINT"])(
  "%s ends it, past an idle connection and an open watch",
  async (signal) => {
    const { url, port, stop, logs } = await start(["--shutdown-timeout-seconds", "never"]);
    await raw.openSocket(port);
    await once(raw.openSession(url), "remoteSettings");
    const watch = raw.startGrpc(raw.openSession(url), `${raw.GRAPH}/Watch`);
    const watched = raw.responseOf(watch.end(raw.framed(Buffer.alloc(0))));
    await once(watch, "data");
    expect(await stop(signal)).toBe(0);
    expect((await watched).code).toBe(14);
    expect(logs.map(({ msg }) => msg)).toEqual([
      expect.stringContaining("in memory only"),
      ...["listening", "stopping", "stopped"],
    ]);
  },
);

test("SIGHUP reads the token file again, and no token reaches the log", async () => {
  const { write } = credentialFiles();
  const env = {
    LANTERN_TOKEN_FILE: write("tokens", "read old-secret"),
    LANTERN_LOG_LEVEL: "debug",
  };
  const { port, child, logs, logged, stop } = await start([], env);
  const statusFor = async (token) =>
    (await raw.http(port, "GET", "/metrics", { headers: { authorization: `Bearer ${token}` } }))
      .status;
  write("tokens", "new-secret");
  child.kill("SIGHUP");
  await logged("keeping the old credentials");
  expect([await statusFor("old-secret"), await statusFor("new-secret")]).toEqual([200, 401]);
  write("tokens", "read new-secret");
  child.kill("SIGHUP");
  await logged("read the credentials again");
  expect([await statusFor("old-secret"), await statusFor("new-secret")]).toEqual([401, 200]);
  await stop();
  expect(JSON.stringify(logs)).not.toContain("secret");
});

test("it outlives the reader of its log", async () => {
  const { port, child, stop } = await start(["--log-level", "debug"]);
  child.stdout.destroy();
  for (let i = 0; i < 3; i++) expect((await raw.http(port, "GET", "/nope")).status).toBe(404);
  expect(await stop()).toBe(0);
});

test("it will not listen beyond loopback while open to all", async () => {
  // No machine has this address, so even a broken check would expose nothing.
  const { status, stdout, stderr } = await run("--host", "192.0.2.1", "--port", "0");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^lantern-server: anyone who can reach 192\.0\.2\.1 .*--insecure.*\n$/);
});

test("a mistake gets the usage line, and --help the flags", async () => {
  const [mistake, help] = await Promise.all([run("--port", "http"), run("--help")]);
  expect(mistake).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage:") });
  expect(help).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--max-key-bytes SIZE"),
  });
});
