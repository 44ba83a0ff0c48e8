import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { build, createLogger, preview } from "vite";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { launchChromium } from "../browser.js";
import { expectWorkingCommand, serve } from "./main-job.js";
import { INSTALL_TIMEOUT_MS, ROOT, run, scratchFolder } from "./outside.js";

const app = scratchFolder();
const tarballs = {};

const tool = (name, ...args) => run(app, join(ROOT, "node_modules/.bin", name), ...args);
const write = (name, text) => writeFileSync(join(app, name), text);
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const installed = (name) => join(app, "node_modules/@lantern", name);
const filesOf = (name) =>
  readdirSync(installed(name), { recursive: true }).filter(
    (path) => !path.includes("node_modules"),
  );

beforeAll(async () => {
  const packed = await run(
    ROOT,
    "npm",
    "pack",
    "--workspaces",
    "--json",
    "--pack-destination",
    app,
  );
  for (const { name, filename } of JSON.parse(packed)) tarballs[name.split("/")[1]] = filename;
  write("package.json", '{ "type": "module" }');
  await run(app, "npm", "install", ...Object.values(tarballs).map((file) => `./${file}`));
}, INSTALL_TIMEOUT_MS);

describe.each(["core", "client", "server", "cli"])("@lantern/%s", (name) => {
  it("passes publint", async () => {
    expect(await tool("publint", "run", tarballs[name], "--strict")).not.toMatch(/Errors|Warnings/);
  });

  // The packages are ES modules alone, which Node 20.19 can also `require`.
  if (name !== "cli") {
    it("has types that resolve in Node and in bundlers", async () => {
      await tool("attw", tarballs[name], "--profile", "esm-only", "--no-definitely-typed");
    });
  }

  it("has a README, and no tests or build state", () => {
    expect(filesOf(name)).toContain("README.md");
    expect(filesOf(name).filter((path) => /\.test\.|test-support|tsbuildinfo/.test(path))).toEqual(
      [],
    );
  });

  it("depends on exactly what it imports", () => {
    const imported = filesOf(name)
      .filter((path) => /\.(c?js|d\.ts)$/.test(path))
      .flatMap(
        (path) =>
          ts.preProcessFile(readFileSync(join(installed(name), path), "utf8"), true, true)
            .importedFiles,
      )
      .map(({ fileName }) => fileName)
      .filter((specifier) => !specifier.startsWith(".") && !isBuiltin(specifier))
      .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]);
    const { dependencies } = readJson(installed(name), "package.json");
    expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies).sort());
  });
});

it("gives the client no native code and no install scripts", async () => {
  const packages = JSON.parse(await run(app, "npm", "query", '[name="@lantern/client"] *'));
  expect(packages.map(({ name }) => name)).toContain("@lantern/core");
  for (const { name, path, scripts = {} } of packages) {
    expect(
      Object.keys(scripts).filter((script) => /^(pre|post)?install$/.test(script)),
      name,
    ).toEqual([]);
    expect(
      readdirSync(path, { recursive: true }).filter((file) => /\.(node|gyp)$/.test(file)),
      name,
    ).toEqual([]);
  }
});

it("runs the main job with npx lantern and lantern-server", async () => {
  await expectWorkingCommand(app, await serve(app, "lantern-server"));
});

it("serves the console, with the files that its page names", async () => {
  const home = `http://127.0.0.1:${await serve(app, "lantern-server")}/`;
  const page = await (await fetch(home)).text();
  const paths = [...page.matchAll(/(?:src|href)="([^"#:]+\.(?:js|css))"/g)].map(([, path]) => path);
  expect(paths).not.toEqual([]);
  for (const path of paths) expect((await fetch(new URL(path, home))).status, path).toBe(200);
});

const TYPED_PROGRAM = `
import { connect, LanternError } from "@lantern/client";
import { Lantern } from "@lantern/core";
import { shortestPath } from "@lantern/core/graph";
import { createServer } from "@lantern/server";

async function main(): Promise<void> {
  const server = await createServer({ port: 0 });
  const db = connect(server.url);
  await db.addEdge("a", "b", { weight: 2, ttl: "1h" });
  const around = await db.illuminate("a", { step: 2, k: 10 });
  const weight: number | undefined = shortestPath(around.toGraph(), "a", "b")?.weight;
  // @ts-expect-error A key is a string.
  const error = await db.getVertex(1).catch((error: unknown) => error);
  console.log(weight, error instanceof LanternError, new Lantern().stats().edges);
  await db.close();
  await server.close();
}
void main();
`;

it("compiles and runs a typed program, as an ES module and by require", async () => {
  write("program.mts", TYPED_PROGRAM);
  write("program.cts", TYPED_PROGRAM);
  const nodeTypes = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
  const strictly = ["--strict", "--module", "node20", "--target", "es2022"];
  await tool("tsc", ...strictly, ...nodeTypes, "program.mts", "program.cts");
  expect(readFileSync(join(app, "program.cjs"), "utf8")).toContain('require("@lantern/client")');
  for (const program of ["program.mjs", "program.cjs"]) {
    expect(await run(app, "node", program)).toBe("2 true 0\n");
  }
});

it("bundles the client and the embedded store with Vite, and runs them in a browser", async () => {
  write("index.html", '<!doctype html><script type="module" src="/page.js"></script>');
  write(
    "page.js",
    `import { connect } from "@lantern/client";
    import { Lantern } from "@lantern/core";
    globalThis.job = async (address) => [await connect(address).addEdge("a", "b"), new Lantern().addEdge("a", "b")];`,
  );
  const warnings = [];
  const customLogger = { ...createLogger("silent"), warn: (text) => warnings.push(text) };
  await build({ root: app, configFile: false, logLevel: "warn", customLogger });
  expect(warnings).toEqual([]);

  const site = await preview({
    root: app,
    configFile: false,
    preview: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => site.close());
  const { origin } = new URL(site.resolvedUrls.local[0]);
  const port = await serve(app, "lantern-server", "--allow-origins", origin);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(origin);
  expect(await page.evaluate((address) => globalThis.job(address), `127.0.0.1:${port}`)).toEqual([
    1, 1,
  ]);
});
