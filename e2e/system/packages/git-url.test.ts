import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { expectWorkingCommand, serve } from "./main-job.js";
import { INSTALL_TIMEOUT_MS, ROOT, run, scratchFolder, snapshot } from "./outside.js";

const [repository, app] = [scratchFolder(), scratchFolder()];

it("has every package's dependencies at the top, the only place that npm bundles them from", () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  const nested = Object.keys(packages).filter(
    (path) => /^packages\/[^/]+\/node_modules\//.test(path) && !packages[path].dev,
  );
  expect(nested, "add these versions to the root's devDependencies, which hoists them").toEqual([]);
});

it("installs from a git URL as a working command", { timeout: INSTALL_TIMEOUT_MS }, async () => {
  await snapshot(repository);
  writeFileSync(join(app, "package.json"), "{}");
  await run(app, "npm", "install", `git+${pathToFileURL(repository)}`);
  await expectWorkingCommand(app, await serve(app, "lantern", "serve"));
});
