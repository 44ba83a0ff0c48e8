// Runs every TypeScript block in the docs that begins by importing Lantern, each against a new server.
import { createServer } from "@lantern/server";
import { transformSync } from "esbuild";
import { execFile } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));
const pages = [
  "README.md",
  ...readdirSync(`${root}/docs`).map((name) => `docs/${name}`),
  ...readdirSync(`${root}/packages`).flatMap((name) =>
    readdirSync(`${root}/packages/${name}`).map((file) => `packages/${name}/${file}`),
  ),
].filter((path) => path.endsWith(".md") && !path.endsWith("CHANGELOG.md"));

const examples = pages.flatMap((page) => {
  const text = readFileSync(`${root}/${page}`, "utf8");
  return [...text.matchAll(/^```ts\n(import [^;]*? from "@lantern\/[^]*?)^```$/gm)].map(
    (match) => ({
      place: `${page}:${text.slice(0, match.index).split("\n").length}`,
      source: match[1],
    }),
  );
});

test.concurrent.each(examples)("$place runs", async ({ source }) => {
  const server = source.includes("@lantern/client") ? await createServer({ port: 0 }) : undefined;
  try {
    const local = source
      .replaceAll("connect()", 'connect("localhost:6380")')
      .replaceAll("localhost:6380", `127.0.0.1:${server?.port}`);
    const { code } = transformSync(local, { loader: "ts", target: "node20" });
    const args = ["--input-type=module", "--eval", code];
    const { stderr } = await promisify(execFile)(process.execPath, args, {
      cwd: root,
      timeout: 60_000,
    });
    expect(stderr).toBe("");
  } finally {
    await server?.close();
  }
});

test.each(pages)("the links of %s lead to files", (page) => {
  const text = readFileSync(`${root}/${page}`, "utf8")
    .replace(/^```[^]*?^```$/gm, "")
    .replace(/`[^`\n]*`/g, "");
  const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)].map((match) => match[1]);
  const missing = targets.filter(
    (target) => !existsSync(new URL(target, pathToFileURL(root + page))),
  );
  expect(missing).toEqual([]);
});
