import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

test.each([
  ["an installed package", { bundle: 0 }, "bundle"],
  ["a full build", { core: 10, client: 20, cli: 30, bundle: 31 }, "bundle"],
  ["a build restored in another order", { bundle: 30, cli: 30.2 }, "bundle"],
  ["tsc alone", { core: 10, client: 20, cli: 30 }, "modules"],
  ["tsc on the command since", { bundle: 31, cli: 60 }, "modules"],
  ["tsc on core since", { cli: 30, bundle: 31, core: 60 }, "modules"],
])("with %s, at %j, the command runs its %s", (_, { bundle, ...compiled }, expected) => {
  const folder = mkdtempSync(join(tmpdir(), "lantern-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  function write(path, text, atSeconds = 0) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
    utimesSync(join(folder, path), atSeconds, atSeconds);
  }
  write("cli/package.json", '{"type": "module"}');
  write("cli/dist/main.js", 'export const main = () => console.log("modules")');
  if (bundle !== undefined)
    write("cli/dist/bundle.cjs", 'exports.main = () => console.log("bundle")', bundle);
  for (const [name, atSeconds] of Object.entries(compiled))
    write(`${name}/dist/.tsbuildinfo`, "", atSeconds);
  cpSync(new URL("../../packages/cli/bin", import.meta.url), join(folder, "cli/bin"), {
    recursive: true,
  });

  const output = execFileSync(process.execPath, [join(folder, "cli/bin/lantern.js")]);
  expect(String(output).trim()).toBe(expected);
});
