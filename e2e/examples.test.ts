// Each example must print what its page says it does.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const root = join(import.meta.dirname, "..");

test.each(["recommender", "fraud-rings"])("examples/%s.ts", async (name) => {
  const page = readFileSync(join(root, "docs", `${name}.md`), "utf8");
  const [, promised] = /```text\n(.+?)```/s.exec(page);
  const args = ["--import", "tsx", `examples/${name}.ts`];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root });
  expect(stdout).toBe(promised);
});
