// For tests that work as a user would, in a folder outside the checkout.
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import { finished } from "../../support/cli.js";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Installing and building take far longer than any other test, on a cold cache above all. */
export const INSTALL_TIMEOUT_MS = 600_000;

export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "lantern-outside-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Without what `npm run` adds, which would let a program find the checkout's tools. */
function usersEnvironment(): NodeJS.ProcessEnv {
  const added = /^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD$|NODE_(ENV|PATH)$)/;
  const kept = Object.entries(process.env).filter(
    ([name]) => !added.test(name) && !name.startsWith("LANTERN_"),
  );
  const folders = process.env.PATH!.split(delimiter).filter((path) => !path.endsWith(".bin"));
  return {
    ...Object.fromEntries(kept),
    PATH: folders.join(delimiter),
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    npm_config_update_notifier: "false",
  };
}

/** Starts a program in a process group of its own, as a terminal does. */
export function start(cwd: string, command: string, ...args: string[]) {
  const child = spawn(command, args, { cwd, env: usersEnvironment(), detached: true });
  const ended = finished(child);
  /** Reaches the whole group, as Ctrl-C does. */
  const interrupt = (): void => {
    try {
      process.kill(-child.pid!, "SIGINT");
    } catch {
      // It has ended.
    }
  };
  return { child, ended, interrupt, printed: (pattern: RegExp) => printed(child, ended, pattern) };
}

function printed(
  child: ChildProcessWithoutNullStreams,
  ended,
  pattern: RegExp,
): Promise<RegExpExecArray> {
  return new Promise((resolve, reject) => {
    let output = "";
    child.stdout.on("data", (text) => {
      const match = pattern.exec((output += text));
      if (match) resolve(match);
    });
    ended.then(({ stderr }) => reject(new Error(`it ended early:\n${output}${stderr}`)), reject);
  });
}

/** Gives a program's standard output. If it fails, this throws with all that it printed. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { child, ended } = start(cwd, command, ...args);
  child.stdin.end();
  const { status, stdout, stderr } = await ended;
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
}

/** Makes `folder` a repository of the checkout's files as they are now, committed or not. */
export async function snapshot(folder: string): Promise<void> {
  const list = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  for (const path of execFileSync("git", list, { cwd: ROOT, encoding: "utf8" }).split("\0")) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(folder, path));
  }
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  await run(folder, "git", "init", "--initial-branch=main");
  await run(folder, "git", "add", ".");
  await run(folder, "git", ...author, "commit", "--no-gpg-sign", "--message=Snapshot");
}
