import { build } from "esbuild";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const HEAVY = /node_modules\/(@bufbuild\/cel|@noble\/\w+|graphql|ws)\//;

/** The heavy libraries that importing a package loads at once, leaving out `import()`. */
async function loadedBy(name: string): Promise<string[]> {
  const { metafile } = await build({
    stdin: {
      contents: `export * from "${name}"`,
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    ...{ bundle: true, write: false, metafile: true, platform: "node", format: "esm" },
    plugins: [
      {
        name: "no lazy imports",
        setup: (bundler) =>
          bundler.onResolve({ filter: /./ }, ({ kind }) =>
            kind === "dynamic-import" ? { external: true } : undefined,
          ),
      },
    ],
  });
  return [...new Set(Object.keys(metafile.inputs).flatMap((path) => HEAVY.exec(path)?.[1] ?? []))];
}

test.each(["@lantern/core", "@lantern/client", "@lantern/server"])(
  "%s starts without CEL or GraphQL",
  async (name) => {
    expect(await loadedBy(name)).toEqual([]);
  },
);

test("the document layer does load CEL", async () => {
  expect(await loadedBy("@lantern/core/documents")).toContain("@bufbuild/cel");
});
