import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";

const tests = ["**/*.test.ts", "**/test-support/**/*.ts", "e2e/**/*.ts", "**/*.config.ts"];

const banned = {
  packages: (...names) => ({
    group: names.flatMap((name) => [`@lantern/${name}`, `@lantern/${name}/*`]),
    message: "Imports run one way: cli → client → core and cli → server → core.",
  }),
  otherSources: {
    regex: "(^|/)\\.\\./(packages/)?(core|server|client|cli)/(src|dist)/",
    message: "Import another package by its name.",
  },
  node: {
    regex: `^(node:|(${builtinModules.join("|")})$)`,
    message: "@lantern/core runs in browsers too.",
  },
  generated: {
    regex: "/(gen|wire)/",
    message: "The engine and the libraries know nothing of the wire.",
  },
};

const restrict = (files, ignores, ...patterns) => ({
  files,
  ignores,
  rules: { "no-restricted-imports": ["error", { patterns: [banned.otherSources, ...patterns] }] },
});
const aboveCore = banned.packages("server", "client", "cli");

export default defineConfig(
  globalIgnores(["**/dist/", ".nx/", "packages/*/src/gen/"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  { files: tests, extends: [tseslint.configs.recommended] },
  {
    files: ["**/*.ts", "**/*.tsx"],
    ignores: tests,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  restrict(["packages/core/**"], [], aboveCore),
  restrict(["packages/core/src/**"], tests, aboveCore, banned.node),
  restrict(
    ["packages/core/src/*/**"],
    [...tests, "packages/core/src/wire/**"],
    aboveCore,
    banned.node,
    banned.generated,
  ),
  restrict(["packages/server/src/**"], [], banned.packages("client", "cli")),
  restrict(["packages/client/**"], [], banned.packages("server", "cli")),
);
