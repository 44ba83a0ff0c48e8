#!/usr/bin/env node
import { runServer } from "../dist/index.js";

process.exitCode = await runServer(process.argv.slice(2));
