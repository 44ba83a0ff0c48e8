#!/usr/bin/env node
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { statSync } = require("node:fs");

/** Nx restores one build's files from its cache in any order. */
const SAME_BUILD_MS = 1000;

const writtenAtMs = (path) =>
  statSync(new URL(path, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;

// The bundle starts faster, but in a checkout tsc may have run without it. Its modules do the same.
const compiledAtMs = Math.max(
  ...["cli", "client", "core"].map((name) => writtenAtMs(`../../${name}/dist/.tsbuildinfo`)),
);
const { main } =
  writtenAtMs("../dist/bundle.cjs") + SAME_BUILD_MS > compiledAtMs
    ? require("../dist/bundle.cjs")
    : await import("../dist/main.js");

process.exitCode = await main(process.argv.slice(2));
