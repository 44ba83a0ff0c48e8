// Joins what tsc wrote for this package, the client and core into dist/bundle.cjs. Node takes longer
// to find and link the modules that one command needs than the command takes to run. It is CommonJS
// because there, unlike in one ES module, each dependency is loaded only by the command that uses it.
import { buildSync } from "esbuild";
import { readFileSync } from "node:fs";

const INLINED = ["@lantern/client", "@lantern/core"];
/** Large, and of use to few commands or none. Inlined, they would be parsed at every start. */
const LEFT_IN_CORE = ["internal/schema-file", "internal/wire-documents", "proto"];

const dependencyNames = (folder) => {
  const manifest = readFileSync(new URL(`../${folder}/package.json`, import.meta.url), "utf8");
  return Object.keys(JSON.parse(manifest).dependencies);
};

buildSync({
  absWorkingDir: import.meta.dirname,
  entryPoints: ["dist/main.js"],
  outfile: "dist/bundle.cjs",
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20.19",
  // Parsing is a good part of the start. Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  // Others' code stays in its own packages, with its own licences and updates.
  external: ["cli", "client", "core"]
    .flatMap(dependencyNames)
    .filter((name) => !INLINED.includes(name))
    .concat(LEFT_IN_CORE.map((path) => `@lantern/core/${path}`)),
  define: { "import.meta.url": "bundleUrl" },
  banner: {
    js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;',
  },
  logLevel: "warning",
});
