import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

export const LANTERN_BIN = fileURLToPath(
  new URL("../../packages/cli/bin/lantern.js", import.meta.url),
);

export interface RunOptions {
  /** Standard input, which is closed after it. */
  input?: string | Uint8Array;
  env?: Record<string, string>;
  cwd?: string;
}

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** This process's environment, less any Lantern settings of whoever runs the tests. */
export function cleanEnvironment(extra: Record<string, string> = {}): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(LANTERN|GRAPHIK)_/.test(name) && name !== "NODE_EXTRA_CA_CERTS",
  );
  return { ...Object.fromEntries(kept), LANTERN_HISTORY: "", LANTERN_LOGINS: "", ...extra };
}

/** Starts the built `lantern` command, for a test that talks to it or signals it. */
export function spawnLantern(args: string[], { env, cwd }: RunOptions = {}) {
  return spawn(process.execPath, [LANTERN_BIN, ...args], { env: cleanEnvironment(env), cwd });
}

/** Runs the built `lantern` command to its end. */
export function runLantern(args: string[], options: RunOptions = {}): Promise<Finished> {
  const child = spawnLantern(args, options);
  // It may rightly exit without reading all of its input.
  child.stdin.on("error", () => {}).end(options.input);
  return finished(child);
}

export function finished(child: ChildProcessWithoutNullStreams): Promise<Finished> {
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
  });
}
