// The real server, driven by clients that share no code with it.
import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { credentialFiles } from "../server/credentials.js";
import { finished } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";
import { launchChromium } from "./browser.js";

const ROOT = join(import.meta.dirname, "../..");
const PYTHON = "/usr/bin/python3";
const BUF = join(ROOT, "node_modules/.bin/buf");
const GRAPH = "lantern.v1.GraphService";

function need(command, args, remedy) {
  beforeAll(() => {
    if (spawnSync(command, args).status !== 0) throw new Error(`This test needs a tool: ${remedy}`);
  });
}

async function output(command, ...args) {
  const { status, stdout, stderr } = await finished(spawn(command, args));
  if (status !== 0) throw new Error(`${command} exited with ${status}: ${stderr}`);
  return stdout;
}

async function start(...flags) {
  const server = await startServerProcess(flags);
  onTestFinished(async () => expect(await server.stop()).toBe(0));
  return server;
}

async function startSecure() {
  const { certify } = credentialFiles();
  const [own, client] = [certify("localhost"), certify("client")];
  const tls = [
    "--tls-cert",
    own.tlsCert,
    "--tls-key",
    own.tlsKey,
    "--tls-client-ca",
    client.tlsCert,
  ];
  const server = await start(...tls, "--write-tokens", "secret");
  return { ...server, ca: own.tlsCert, cert: client.tlsCert, key: client.tlsKey };
}

describe("Python's grpcio", () => {
  need(
    PYTHON,
    ["-c", "import grpc, grpc_tools"],
    "apt-get install python3-grpcio python3-grpc-tools",
  );
  const script = [join(import.meta.dirname, "grpcio-client.py"), join(ROOT, "proto")];
  const EXPECTED = {
    trees: [
      ["ab", "bc", "cd"],
      ["ab", "ac", "bd"],
    ],
    uint64: "18446744073709551615",
    largeBytes: 50_000_000,
    weight: 4,
    missing: ["NOT_FOUND", 'there is no vertex "é"'],
    tooLarge: ["RESOURCE_EXHAUSTED", expect.stringContaining("maxRequestBytes")],
    batch: [0.5, 3, 1],
    around: ["a", "c", "d"],
    health: "0801",
  };

  test("speaks both protocols", async () => {
    const { address } = await start();
    expect(JSON.parse(await output(PYTHON, ...script, address))).toEqual(EXPECTED);
  });

  test("does so over mutual TLS, with a token", async () => {
    const { address, ca, cert, key } = await startSecure();
    const seen = await output(PYTHON, ...script, address, ca, cert, key, "secret");
    expect(JSON.parse(seen)).toEqual(EXPECTED);
  });
});

describe("curl", () => {
  need("curl", ["--http2", "--version"], "apt-get install curl");
  const curl = (...args) => output("curl", "--silent", "--show-error", "--noproxy", "*", ...args);
  const json = async (...args) => JSON.parse(await curl(...args));
  const AS_JSON = ["-H", "content-type: application/json"];

  test.each(["--http1.1", "--http2", "--http2-prior-knowledge"])(
    "%s uses REST and Connect",
    async (version) => {
      const { url } = await start();
      const edges = JSON.stringify({ edges: [{ tail: "é", head: "a/b", weight: 0.1 }] });
      const added = await json(version, "-X", "PUT", "-d", edges, `${url}/v1/edges/add`);
      expect(added).toEqual({ status: "STATUS_OK" });
      expect((await json(version, `${url}/v1/edges/é/a%2Fb`)).edge.weight).toBe(0.1);
      const around = await json(
        version,
        ...AS_JSON,
        "-d",
        '{"seeds":["é"]}',
        `${url}/${GRAPH}/Illuminate`,
      );
      expect(around.subgraph.keys).toEqual(["é", "a/b"]);
      expect(await curl(version, "-w", " %{http_code}", `${url}/v1/vertices/z`)).toMatch(/ 404$/);
      expect(await curl(version, `${url}/metrics`)).toContain("lantern_edges 1\n");
    },
  );

  test("sends a large body after 100-continue, and takes a compressed answer", async () => {
    const { url } = await start();
    const value = { string: "x".repeat(1_000_000) };
    const body = credentialFiles().write("body", JSON.stringify({ key: "a", value }));
    await curl(
      ...AS_JSON,
      "-H",
      "expect: 100-continue",
      "-d",
      `@${body}`,
      `${url}/${GRAPH}/PutVertex`,
    );
    const { vertex } = await json(
      "--compressed",
      ...AS_JSON,
      "-d",
      '{"key":"a"}',
      `${url}/${GRAPH}/GetVertex`,
    );
    expect(vertex.value).toEqual(value);
  });

  test("needs both its certificate and a token", async () => {
    const { port, ca, cert, key } = await startSecure();
    const target = [
      "--cacert",
      ca,
      "--resolve",
      `localhost:${port}:127.0.0.1`,
      `https://localhost:${port}/v1/edges/a/b`,
    ];
    const [certificate, token] = [
      ["--cert", cert, "--key", key],
      ["--oauth2-bearer", "secret"],
    ];
    await expect(curl(...target, ...token)).rejects.toThrow("exited");
    expect((await json(...target, ...certificate)).code).toBe(16);
    expect((await json(...target, ...certificate, ...token)).edge.weight).toBe(0);
  });
});

describe("buf curl, with no schema but the server's reflection", () => {
  need(BUF, ["--version"], "npm install");
  const buf = (...args) => output(BUF, "curl", "--http2-prior-knowledge", ...args);

  test.each(["grpc", "grpcweb", "connect"])("calls over %s", async (protocol) => {
    const { url } = await start();
    const call = async (path, data) =>
      JSON.parse(await buf("--protocol", protocol, "-d", JSON.stringify(data), `${url}/${path}`));
    expect(await call(`${GRAPH}/AddEdge`, { tail: "a", head: "b", weight: 2 })).toEqual({
      weight: 2,
    });
    expect(await call("grpc.health.v1.Health/Check", {})).toEqual({ status: "SERVING" });
    await expect(call("graph.v1.LanternService/GetVertex", { key: "z" })).rejects.toThrow(
      "not_found",
    );
  });

  test("lists the methods", async () => {
    const methods = (await buf("--list-methods", (await start()).url)).split("\n");
    expect(methods).toEqual(
      expect.arrayContaining([`${GRAPH}/Batch`, "graph.v1.LanternService/Illuminate"]),
    );
  });
});

describe("nghttp2's clients", () => {
  need("nghttp", ["--version"], "apt-get install nghttp2-client");

  test.each([
    ["padding and continuations", ["--padding=200", "--continuation"]],
    ["tiny windows and no header table", ["-w6", "-W6", "--header-table-size=0"]],
    ["trailers and a resized table", ["--trailer=x-sum: 1", "--encoder-header-table-size=100"]],
  ])("nghttp is understood with %s", async (_, flags) => {
    const { url } = await start();
    const { write } = credentialFiles();
    const post = (method, request) => {
      const body = [
        "-H",
        "content-type: application/json",
        "-d",
        write("body", JSON.stringify(request)),
      ];
      return output("nghttp", ...flags, ...body, `${url}/${GRAPH}/${method}`);
    };
    const value = { string: "é".repeat(30_000) };
    await post("PutVertex", { key: "a", value });
    expect(JSON.parse(await post("GetVertex", { key: "a" })).vertex.value).toEqual(value);
  });

  test("h2load's calls, on several connections at once, are each applied once", async () => {
    const { url } = await start();
    const edge = Buffer.from([0, 0, 0, 0, 6, 10, 1, 97, 18, 1, 98]);
    const call = [
      "-H",
      "content-type: application/grpc",
      "-d",
      credentialFiles().write("body", edge),
    ];
    const report = await output(
      "h2load",
      "-n50000",
      "-c4",
      "-m200",
      ...call,
      `${url}/${GRAPH}/AddEdge`,
    );
    expect(report).toContain("50000 succeeded, 0 failed");
    expect(JSON.parse(await output("nghttp", `${url}/v1/edges/a/b`)).edge.weight).toBe(50_000);
  });
});

test("Chromium speaks HTTP/2 over TLS", async () => {
  const { tlsCert, tlsKey } = credentialFiles().certify("localhost");
  const { url } = await start("--tls-cert", tlsCert, "--tls-key", tlsKey);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  await page.goto(`${url}/healthz`);
  const seen = await page.evaluate(async (service) => {
    const call = async (method, request) => {
      const init = { method: "POST", headers: { "content-type": "application/json" } };
      const response = await fetch(`/${service}/${method}`, {
        ...init,
        body: JSON.stringify(request),
      });
      return response.json();
    };
    const keys = ["a", "b", "c"];
    await call("PutVertices", {
      vertices: keys.map((key) => ({ key, value: { string: key.repeat(1e6) } })),
    });
    const read = async (key) =>
      (await (await fetch(`/v1/vertices/${key}`)).json()).vertex.string.length;
    await Promise.all(Array.from({ length: 200 }, () => call("AddEdge", { tail: "a", head: "b" })));
    return {
      protocol: performance.getEntriesByType("navigation")[0].nextHopProtocol,
      sizes: await Promise.all(keys.map(read)),
      weight: (await call("GetEdge", { tail: "a", head: "b" })).edge.weight,
    };
  }, GRAPH);
  expect(seen).toEqual({ protocol: "h2", sizes: [1e6, 1e6, 1e6], weight: 200 });
});
