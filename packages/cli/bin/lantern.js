#!/usr/bin/env node
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const bundle = new URL("../dist/bundle.cjs", import.meta.url);

// The bundle starts faster. Where only tsc has run there is none, and its modules do the same.
const { main } = require("node:fs").existsSync(bundle)
  ? require("../dist/bundle.cjs")
  : await import("../dist/main.js");

process.exitCode = await main(process.argv.slice(2));
