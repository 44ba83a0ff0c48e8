import { build } from "esbuild";
import { expect, test } from "vitest";

/** The files that importing the client loads at once, on a platform. */
async function loadedFiles(platform) {
  const { metafile } = await build({
    stdin: { contents: 'export * from "@lantern/client"', resolveDir: import.meta.dirname },
    platform,
    format: "esm",
    bundle: true,
    write: false,
    metafile: true,
  });
  const files = new Set(["<stdin>"]);
  for (const file of files) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? []) {
      if (kind === "import-statement") files.add(path);
    }
  }
  return [...files];
}

test.each([
  ["node", true],
  ["browser", false],
])("for %s, the client loads no other package and no engine", async (platform, usesHttp2) => {
  const files = await loadedFiles(platform);
  expect(files.includes("node:http2")).toBe(usesHttp2);
  expect(files.filter((file) => /node_modules|_pb\.js|store\/store\.js/.test(file))).toEqual([]);
});
