import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const inWorkspace = (path) => fileURLToPath(new URL(path, import.meta.url));

// Unit tests read core's source, so that they need no build. The other projects run what is built.
const { exports } = JSON.parse(readFileSync(inWorkspace("packages/core/package.json"), "utf8"));
const coreSource = Object.entries(exports).map(([subpath, file]) => ({
  find: new RegExp(`^@lantern/core${subpath.slice(1)}$`),
  replacement: inWorkspace(`packages/core/${file.replace("dist", "src").replace(/js$/, "ts")}`),
}));

// Vite would pick graphql's ES build and graphql-ws its CommonJS one, and the two do not mix.
const oneGraphql = { find: /^graphql$/, replacement: "graphql/index.js" };

// Timeouts only catch hangs. No test measures speed, so they are generous.
const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  setupFiles: ["e2e/support/seed-properties.ts"],
};
const built = { ...shared, server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } } };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        resolve: { alias: [...coreSource, oneGraphql] },
        test: { ...shared, name: "unit", include: ["packages/*/{src,console/src}/**/*.test.ts"] },
      },
      {
        test: { ...built, name: "e2e", include: ["e2e/**/*.test.ts"], exclude: ["e2e/system/**"] },
      },
      { test: { ...built, name: "system", include: ["e2e/system/**/*.test.ts"] } },
    ],
  },
});
