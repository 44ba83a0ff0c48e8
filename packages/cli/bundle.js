// Joins what tsc wrote for this package, the client and core into dist/bundle.cjs, and a part for each
// thing that is imported only when needed. Node takes longer to find and link the modules that one
// command needs than the command takes to run, and as long again to parse one file with every
// command. It is CommonJS because that loads sooner.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "rolldown";

const DIST = join(import.meta.dirname, "dist");
const INLINED = ["@lantern/client", "@lantern/core"];
/** Large, and of use to few commands or none, so not worth a second copy. */
const LEFT_IN_CORE = ["internal/schema-file", "internal/wire-documents", "proto"].map(
  (path) => `@lantern/core/${path}`,
);

const dependencyNames = (folder) => {
  const manifest = readFileSync(new URL(`../${folder}/package.json`, import.meta.url), "utf8");
  return Object.keys(JSON.parse(manifest).dependencies);
};

// Others' code stays in its own packages, with its own licences and updates.
const external = ["cli", "client", "core"]
  .flatMap(dependencyNames)
  .filter((name) => !INLINED.includes(name));

/** The start can have no `import()` (see bin/require-cached.js), so a part requires each of these. */
const leaveInCore = {
  name: "leave-in-core",
  resolveId(path, _importer, { kind }) {
    if (!LEFT_IN_CORE.includes(path)) return null;
    return kind === "dynamic-import" ? `\0${path}` : { id: path, external: true };
  },
  load: (id) => (LEFT_IN_CORE.includes(id.slice(1)) ? `export * from "${id.slice(1)}";` : null),
};

for (const name of readdirSync(DIST)) if (name.startsWith("bundle")) rmSync(join(DIST, name));

await build({
  input: join(DIST, "main.js"),
  platform: "node",
  // Lets the parts take what they share with the start from the one file that has the start.
  preserveEntrySignatures: "allow-extension",
  external: (path) => external.some((name) => path === name || path.startsWith(`${name}/`)),
  plugins: [leaveInCore],
  transform: { target: "node20.19" },
  output: {
    dir: DIST,
    entryFileNames: "bundle.cjs",
    // So that a shell left open through an upgrade cannot load a part that does not fit it.
    chunkFileNames: "bundle-[name]-[hash].cjs",
    format: "cjs",
    strict: true,
    minify: {
      compress: true,
      // For stack traces.
      mangle: { keepNames: true },
      // One other character would double the size of the source that V8 holds. Lines stay, as Node
      // prints the whole of the one that an uncaught error came from.
      codegen: { asciiOnly: true, removeWhitespace: false },
    },
  },
});
