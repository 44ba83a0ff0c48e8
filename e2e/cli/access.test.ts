import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { selfSigned } from "../../packages/client/src/test-support/self-signed.js";
import { runLantern } from "../support/cli.js";
import { startServerProcess } from "../support/server-process.js";

const cwd = mkdtempSync(join(tmpdir(), "lantern-access-"));
for (const [name, { cert, key }] of Object.entries({
  server: selfSigned("localhost"),
  client: selfSigned("ada"),
})) {
  writeFileSync(join(cwd, `${name}.pem`), cert);
  writeFileSync(join(cwd, `${name}.key`), key);
}
const tls = ["--tls-cert", join(cwd, "server.pem"), "--tls-key", join(cwd, "server.key")];
const [READER, WRITER] = ["reader-0123456789abcdef", "writer-0123456789abcdef"];
const [guarded, mutual] = await Promise.all([
  startServerProcess([...tls, "--read-tokens", READER, "--write-tokens", WRITER]),
  startServerProcess([
    ...tls,
    "--tls-client-ca",
    join(cwd, "client.pem"),
    "--tls-client-role",
    "read",
  ]),
]);
afterAll(async () => {
  await Promise.all([guarded.stop(), mutual.stop()]);
  rmSync(cwd, { recursive: true });
});

const run = ({ port }, line, env = {}) =>
  runLantern(["-q", "-p", String(port), ...line.split(" ")], { cwd, env });
const TRUST = "--ca-cert server.pem";

describe.concurrent("tokens and TLS", () => {
  it("are taken from flags", async () => {
    const result = await run(guarded, `${TRUST} --token ${WRITER} put vertex a 1`);
    expect(result).toMatchObject({ status: 0, stderr: "" });
  });

  it("are taken from variables", async () => {
    const env = { LANTERN_TOKEN: READER, LANTERN_CA_CERT: "server.pem" };
    expect(await run(guarded, "stats", env)).toMatchObject({ status: 0, stderr: "" });
  });

  it("include a client certificate", async () => {
    const line = `${TRUST} --client-cert client.pem --client-key client.key stats`;
    expect(await run(mutual, line)).toMatchObject({ status: 0, stderr: "" });
  });

  it.each([
    [`${TRUST} stats`, "Give a token with --token or LANTERN_TOKEN"],
    [`${TRUST} --token ${READER} put vertex a 1`, "write"],
    [`${TRUST} --token wrong-0123456789abcdef stats`, "token"],
    ["--tls stats", "--ca-cert"],
    ["get vertex a", "--tls"],
    ["--ca-cert none.pem stats", 'cannot read "none.pem"'],
  ])("fail in one line, which shows no token: %s", async (line, hint) => {
    const { status, stderr } = await run(guarded, line);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*\n$/)]);
    expect(stderr).toContain(hint);
    expect(stderr).not.toContain("0123456789abcdef");
  });

  it("say when a client certificate is wanted", async () => {
    expect((await run(mutual, `${TRUST} get vertex a`)).stderr).toContain("--client-cert");
  });
});
