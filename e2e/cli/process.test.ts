import { once } from "node:events";
import { type AddressInfo, createServer as createTcpServer } from "node:net";
import { createInterface } from "node:readline";
import { afterAll, describe, expect, it } from "vitest";
import { finished, runLantern, spawnLantern } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";

const server = await startServerProcess();
afterAll(() => server.stop());
const env = { LANTERN_PORT: String(server.port) };

/** Accepts connections, and never answers. */
async function silentServer() {
  const tcp = createTcpServer((socket) => socket.on("error", () => {}).resume());
  await once(tcp.listen(0, "127.0.0.1"), "listening");
  return { tcp, flags: ["-H", "127.0.0.1", "-p", String((tcp.address() as AddressInfo).port)] };
}

describe.concurrent("the exit status", () => {
  it.each([
    [["get", "vertex", "nobody"], 1, 'error: vertex "nobody" not found\n'],
    [
      ["get", "edge", "a"],
      2,
      "error: <head> is missing\nusage: lantern get edge <tail> <head> [options]\n",
    ],
    [
      ["-p", "many"],
      2,
      expect.stringMatching(/^error: --port must be .*\nusage: lantern \[options\]/),
    ],
    [
      ["put", "vertex", "k".repeat(5000), "1"],
      1,
      expect.stringMatching(/^error: .*maxKeyBytes.*\n$/),
    ],
    [["serve", "--prot", "1"], 2, expect.stringContaining("Usage: lantern serve [flags]")],
    [["--tls", "stats"], 1, expect.stringMatching(/^error: .*The server does not use TLS\n$/)],
  ])("of case %# names its cause", async (args, status, stderr) => {
    expect(await runLantern(args, { env })).toEqual({ status, stdout: "", stderr });
  });

  it.each([
    [["--version"], /^\d+\.\d+\.\d+\n$/],
    [["--help"], /^Usage: lantern \[options\] <command>/],
    [["put", "edge", "--help"], /^Usage: lantern put edge <tail>/],
    [["serve", "--help"], /^Usage: lantern serve \[flags\]/],
  ])("of %j is 0", async (args, text) => {
    const stdout = expect.stringMatching(text);
    expect(await runLantern(args, { env })).toEqual({ status: 0, stdout, stderr: "" });
  });
});

describe("a script", () => {
  it("stops at its first error, and names the line", async () => {
    const input = "put vertex s 1\r\n\r\n# then\r\nput vertex s\r\nput vertex s 3\r\n";
    expect(await runLantern(["-q"], { env, input })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: line 4: <value> is missing\nusage: put vertex /),
    });
    expect((await runLantern(["get", "vertex", "s"], { env })).stdout).toBe('{"Int64":1}\n');
  });

  it("answers each line as it comes, and ends at exit with its input still open", async () => {
    const child = spawnLantern(["-q"], { env });
    const result = finished(child);
    child.stdin.write("get edge q r\n");
    await once(child.stdout, "data");
    child.stdin.write("exit\nnonsense\n");
    expect(await result).toMatchObject({ status: 0, stdout: "0.000000\n" });
  });

  it("stops without a word when its reader has gone", async () => {
    const child = spawnLantern(["-q"], { env });
    child.stdout.destroy();
    child.stdin.end("help\nhelp\n");
    expect(await finished(child)).toMatchObject({ status: 141, stderr: "" });
  });
});

describe("a server that", () => {
  it("is not there gets one line that says how to start one", async () => {
    const { tcp, flags } = await silentServer();
    await once(tcp.close(), "close");
    const port = flags.at(-1);
    expect(await runLantern([...flags, "stats"])).toEqual({
      status: 1,
      stdout: "",
      stderr: `error: no server answers at 127.0.0.1:${port}. Start one with "lantern serve --port ${port}"\n`,
    });
  });

  it("never answers is left at the timeout", async () => {
    const { tcp, flags } = await silentServer();
    const result = await runLantern([...flags, "--timeout", "50ms", "stats"]);
    tcp.close();
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: .*50 ms.*\n$/),
    });
  });

  it("never answers is left at Ctrl-C", async () => {
    const { tcp, flags } = await silentServer();
    const child = spawnLantern([...flags, "--timeout", "never", "stats"]);
    const result = finished(child);
    await once(tcp, "connection");
    child.kill("SIGINT");
    expect(await result).toMatchObject({ status: 130, stderr: "error: cancelled\n" });
    tcp.close();
  });
});

it("serves until it is signalled, with its flags on either side", async () => {
  const child = spawnLantern(["-p", "0", "serve", "--max-key-bytes", "3"]);
  const result = finished(child);
  try {
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    let entry;
    do entry = JSON.parse((await lines.next()).value);
    while (entry.msg !== "listening");
    const { stderr } = await runLantern(["-p", String(entry.port), "put", "vertex", "four", "4"]);
    expect(stderr).toContain("maxKeyBytes is 3");
  } finally {
    child.kill("SIGINT");
  }
  expect(await result).toMatchObject({ status: 0, stderr: "" });
});
