import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { INSTALL_TIMEOUT_MS, run, scratchFolder, snapshot, start } from "./outside.js";

const clone = scratchFolder();
beforeAll(() => snapshot(clone));

async function npmStart(port) {
  const program = start(clone, "npm", "start", "--", "--port", String(port));
  onTestFinished(program.interrupt);
  program.child.stdin.end();
  const [output, url] = await program.printed(/^.*serving at (\S+),.*Serving until/s);
  return { ...program, output, url };
}

const statsAt = (url) => connect(url).stats();

it(
  "takes a fresh clone to a served graph, leaving a taken port alone",
  { timeout: INSTALL_TIMEOUT_MS },
  async () => {
    const other = await createServer({ port: 0 });
    onTestFinished(() => other.close());
    const { output, url, interrupt, ended } = await npmStart(other.port);
    expect(output).toContain(`Port ${other.port} is in use`);
    expect(output).toContain("SFO\n├─→ LAX (13788)\n");
    expect(await statsAt(url)).toMatchObject({ vertices: 305, edges: 5366 });
    expect(await statsAt(other.url)).toMatchObject({ vertices: 0 });

    const port = new URL(url).port;
    const airport = await run(
      clone,
      "npx",
      "--no",
      "--",
      "lantern",
      "-p",
      port,
      "get",
      "vertex",
      "SFO",
    );
    expect(airport).toContain("San Francisco International");

    interrupt();
    await ended;
    await expect(statsAt(url)).rejects.toMatchObject({ code: "UNAVAILABLE" });
    expect(await run(clone, "git", "status", "--porcelain")).toBe("");
  },
);

it("installs only once, and ends when npm alone is told to", async () => {
  const { child, url, ended } = await npmStart(0);
  child.kill("SIGTERM");
  expect((await ended).stderr).not.toContain("Installing");
  await expect(statsAt(url)).rejects.toMatchObject({ code: "UNAVAILABLE" });
});
