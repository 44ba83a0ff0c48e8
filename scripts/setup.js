// Brings a checkout to a runnable state: installs when the lockfile changed, then builds.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Lantern needs Node 20.19 or later; this is ${process.version}.`);
  process.exit(1);
}

/** Runs npm quietly, and shows its output only if it fails. */
function npm(description, command) {
  console.error(description);
  const result = spawnSync(`npm ${command}`, { shell: true, encoding: "utf8", maxBuffer: 2 ** 26 });
  if (result.status === 0) return;
  console.error(result.error ?? `${result.stdout}${result.stderr}`);
  process.exit(result.status ?? 1);
}

const stampFile = "node_modules/.installed-lockfile";
const lockfileHash = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
if (!existsSync(stampFile) || readFileSync(stampFile, "utf8") !== lockfileHash) {
  npm("Installing dependencies…", "ci --include=dev --no-audit");
  writeFileSync(stampFile, lockfileHash);
}
npm("Building…", "run build");
