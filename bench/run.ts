// Runs the named suites, or all of them. A suite is a folder here with a main.ts; each gets a
// process of its own, so that one's heap and compiled code cannot touch another's figures.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describeMachine } from "./harness/report.js";
import { benchOptions } from "./harness/options.js";

const mainOf = (suite: string): string => join(import.meta.dirname, suite, "main.ts");
const suites = readdirSync(import.meta.dirname).filter((name) => existsSync(mainOf(name)));
const { names, flags } = benchOptions();

const unknown = names.find((name) => !suites.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite "${unknown}". The suites are: ${suites.join(", ")}.`);
  process.exit(2);
}

console.log(describeMachine());
for (const suite of names.length > 0 ? names : suites) {
  const { status } = spawnSync(process.execPath, [...process.execArgv, mainOf(suite), ...flags], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
