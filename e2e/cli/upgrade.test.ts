import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const PACKAGE = fileURLToPath(new URL("../../packages/cli/", import.meta.url));
const isPart = (name) => /^bundle-.*\.cjs$/.test(name);

test("the bundle's parts are named by their content", () => {
  const start = readFileSync(join(PACKAGE, "dist/bundle.cjs"), "utf8");
  expect(start).toMatch(/"\.\/bundle-get-vertex-[\w-]{8}\.cjs"/);
});

test("a script whose parts are replaced as it runs says so", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lantern-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const dist = join(folder, "cli/dist");
  cpSync(join(PACKAGE, "bin"), join(folder, "cli/bin"), { recursive: true });
  const parts = readdirSync(join(PACKAGE, "dist")).filter(isPart);
  for (const name of ["bundle.cjs", ...parts])
    cpSync(join(PACKAGE, "dist", name), join(dist, name));

  const child = spawn(process.execPath, [join(folder, "cli/bin/lantern.js"), "--quiet"]);
  const ending = Promise.all([text(child.stderr), once(child, "close")]);
  child.stdin.write("help exit\n");
  await once(child.stdout, "data");
  for (const name of parts) rmSync(join(dist, name));
  child.stdin.end("help get vertex\n");
  expect(await ending).toEqual([
    "error: line 2: lantern was updated or removed while it ran: start it again\n",
    [1, null],
  ]);
});
