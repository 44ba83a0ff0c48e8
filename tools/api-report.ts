// Writes a report of each public entry point's types to api/, so that a break shows up in review.
// With --check it writes nothing, and fails if a report is out of date. It reads what is built.
import {
  CompilerState,
  Extractor,
  ExtractorConfig,
  ExtractorLogLevel,
} from "@microsoft/api-extractor";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const REPORTS = join(ROOT, "api");

interface EntryPoint {
  /** Such as `core-graph` for `@lantern/core/graph`. */
  name: string;
  folder: string;
  typesPath: string;
}

function entryPointsOf(packageName: string): EntryPoint[] {
  const folder = join(ROOT, "packages", packageName);
  const { exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as {
    exports: Record<string, string | { types: string }>;
  };
  return Object.entries(exports)
    .filter(([subpath]) => !subpath.startsWith("./internal/"))
    .map(([subpath, target]) => ({
      name: packageName + subpath.slice(1).replaceAll("/", "-"),
      folder,
      typesPath: join(
        folder,
        typeof target === "string" ? target.replace(/js$/, "d.ts") : target.types,
      ),
    }));
}

function configFor({ name, folder, typesPath }: EntryPoint, drafts: string): ExtractorConfig {
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: typesPath,
      // What the client and the server pass on from core's internal entry points is their API too.
      bundledPackages: ["@lantern/core"],
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            module: "nodenext",
            lib: ["esnext"],
            types: ["node"],
            strict: true,
            skipLibCheck: true,
          },
          files: [typesPath],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: drafts,
        reportTempFolder: drafts,
        // A type that is not exported by name still breaks its users when it changes.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
}

function writeReports(drafts: string): void {
  const entryPoints = ["core", "client", "server"].flatMap(entryPointsOf);
  const configs = entryPoints.map((entryPoint) => configFor(entryPoint, drafts));
  const additionalEntryPoints = entryPoints.map(({ typesPath }) => typesPath);
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
  for (const config of configs) {
    const { succeeded } = Extractor.invoke(config, {
      compilerState,
      localBuild: true,
      messageCallback(message) {
        if (message.logLevel !== ExtractorLogLevel.Error) message.handled = true;
      },
    });
    if (!succeeded) throw new Error(`cannot report on ${config.mainEntryPointFilePath}`);
  }
  // Whether a name has a comment is no part of the API.
  for (const path of readdirSync(drafts).map((name) => join(drafts, name))) {
    const report = readFileSync(path, "utf8");
    writeFileSync(path, report.replace(/^ *\/\/ (@public ?)?(\(undocumented\))?\n/gm, ""));
  }
}

const drafts = mkdtempSync(join(tmpdir(), "lantern-api-"));
try {
  writeReports(drafts);
  if (process.argv.includes("--check")) {
    const diff = ["--no-pager", "diff", "--no-index", "--ignore-cr-at-eol", REPORTS, drafts];
    if (spawnSync("git", diff, { stdio: "inherit" }).status !== 0) {
      console.error('The public API has changed. If that is meant, run "npm run api:report".');
      process.exitCode = 1;
    }
  } else {
    rmSync(REPORTS, { recursive: true, force: true });
    mkdirSync(REPORTS);
    cpSync(drafts, REPORTS, { recursive: true });
  }
} finally {
  rmSync(drafts, { recursive: true });
}
