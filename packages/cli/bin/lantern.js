#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting the loader of ES modules takes several ms.
"use strict";
const { statSync } = require("node:fs");
const { join } = require("node:path");
const { requireCached } = require("./require-cached.js");

/** Nx restores one build's files from its cache in any order. */
const SAME_BUILD_MS = 1000;

const writtenAtMs = (path) =>
  statSync(join(__dirname, path), { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;

async function run() {
  // The bundle starts faster, but in a checkout tsc may have run without it. Its modules do the same.
  const compiledAtMs = Math.max(
    ...["cli", "client", "core"].map((name) => writtenAtMs(`../../${name}/dist/.tsbuildinfo`)),
  );
  const { main } =
    writtenAtMs("../dist/bundle.cjs") + SAME_BUILD_MS > compiledAtMs
      ? requireCached(require.resolve("../dist/bundle.cjs"))
      : await import("../dist/main.js");
  process.exitCode = await main(process.argv.slice(2));
}

// What an ES module exits with if its work never settles, so that this cannot pass for success.
process.exitCode = 13;
void run();
