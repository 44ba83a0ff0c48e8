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
const LEFT_IN_CORE = ["internal/schema-file", "internal/wire-documents", "proto"];

const dependencyNames = (folder) => {
  const manifest = readFileSync(new URL(`../${folder}/package.json`, import.meta.url), "utf8");
  return Object.keys(JSON.parse(manifest).dependencies);
};

// Others' code stays in its own packages, with its own licences and updates.
const external = ["cli", "client", "core"]
  .flatMap(dependencyNames)
  .filter((name) => !INLINED.includes(name))
  .concat(LEFT_IN_CORE.map((path) => `@lantern/core/${path}`));

for (const name of readdirSync(DIST)) if (name.startsWith("bundle")) rmSync(join(DIST, name));

await build({
  input: join(DIST, "main.js"),
  platform: "node",
  external: (path) => external.some((name) => path === name || path.startsWith(`${name}/`)),
  transform: { target: "node20.19" },
  output: {
    dir: DIST,
    entryFileNames: "bundle.cjs",
    chunkFileNames: "bundle-[name].cjs",
    format: "cjs",
    strict: true,
    codeSplitting: { groups: [{ name: "start", tags: ["$initial"] }] },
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
