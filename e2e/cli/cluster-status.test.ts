import { createServer } from "@lantern/server";
import { expect, onTestFinished, test } from "vitest";
import { runLantern } from "../support/cli.js";

const [reader, admin] = ["r", "a"].map((letter) => letter.repeat(32));

test("a lone server is a cluster of one, whose digest is for administrators", async () => {
  const server = await createServer({ port: 0, readTokens: [reader], adminTokens: [admin] });
  onTestFinished(() => server.close());
  const status = (LANTERN_TOKEN, ...flags) =>
    runLantern(["-H", `127.0.0.1:${server.port}`, "cluster", "status", ...flags], {
      env: { LANTERN_TOKEN },
    });
  const [full, refused, quick] = await Promise.all([
    status(admin),
    status(reader),
    status(reader, "--no-digests", "-o", "json"),
  ]);
  expect(full.status, full.stderr).toBe(0);
  expect(full.stdout).toMatch(/this server is alone[^]*DIGEST\n.* ready .* \w{16}\n$/);
  expect(refused).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(" ready "),
    stderr: expect.stringMatching(/the digests cannot be taken: .*--no-digests/),
  });
  expect(quick.status).toBe(0);
  expect(JSON.parse(quick.stdout).members).toMatchObject([{ ready: true, lag: 0 }]);
});
