import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createServer } from "../create-server.js";
import { parseCommandLine } from "./command-line.js";
import { helpText } from "./help.js";
import { resolveSettings } from "./resolve-settings.js";
import { flagOf, SETTINGS } from "./table.js";

const optionsOf = (line, env = {}) =>
  parseCommandLine(line.split(" ").filter(Boolean), env).options;
const FLAGS = Object.keys(SETTINGS).map((name) => `--${flagOf(name)}`);

test.each([
  ["-p 0 -H ::1", {}, { port: 0, host: "::1" }],
  ["--port=1", { LANTERN_PORT: "2", LANTERN_HOST: "" }, { port: 1 }],
  ["", { LANTERN_DEFAULT_TTL_SECONDS: "90" }, { defaultTtlSeconds: 90 }],
  ["--default-ttl-seconds never", {}, { defaultTtlSeconds: Infinity }],
  ["--idle-timeout-seconds 2h", {}, { idleTimeoutSeconds: 7200 }],
  [
    "--max-value-bytes 1.5MiB --max-key-bytes 2kb",
    {},
    { maxValueBytes: 1572864, maxKeyBytes: 2000 },
  ],
  ["--read-tokens a,b --read-tokens c", {}, { readTokens: ["a", "b", "c"] }],
  ["--insecure", {}, { insecure: true }],
  ["--insecure=false", { LANTERN_INSECURE: "1" }, { insecure: false }],
])("%j with %j is read", (line, env, expected) => {
  expect(optionsOf(line, env)).toEqual(expected);
});

test.each([
  ["--prot 1", {}, 'there is no flag "--prot"'],
  ["--port", {}, "--port needs a value"],
  ["--token-file --insecure", {}, "--token-file needs a value"],
  ["--port 65536", {}, '--port must be a whole number, 0 to 65535, not "65536"'],
  ["", { LANTERN_INSECURE: "no" }, 'LANTERN_INSECURE must be true or false, not "no"'],
  ["--allow-origins https://app.example/", {}, "no path"],
  ["--write-tokens SECRET,", {}, /^(?!.*SECRET).*none empty/],
  ["--write-tokens a SECRET", {}, /^argument 3 is not a flag$/],
])("%j with %j is refused", (line, env, problem) => {
  expect(() => optionsOf(line, env)).toThrow(problem);
});

test.each([
  [{ prot: 1 }, '"prot" is not an option'],
  [{ port: "80" }, "port must be a whole number"],
  [{ clock: 5 }, "clock must be a function"],
  [{ tlsCert: "a.pem" }, "--tls-cert needs --tls-key"],
])("createServer refuses %j", async (options, problem) => {
  await expect(createServer({ port: 0, ...options })).rejects.toThrow(problem);
});

test("no secret has a default, so none is shared by servers that were not given one", () => {
  const secrets = Object.entries(resolveSettings({})).filter(([name]) =>
    /(tokens?|password|secret|creds|key)$/i.test(name),
  );
  expect(secrets.map(([name]) => name)).toContain("adminTokens");
  expect(secrets.flatMap(([, value]) => value ?? [])).toEqual([]);
});

test("any command line gives valid settings or a clear error", () => {
  const values = fc.constantFrom(
    "0",
    "1",
    "-1",
    "1e9",
    "4KiB",
    "never",
    "",
    "--",
    "-p",
    "a,b",
    "0s",
  );
  const word = fc.oneof(fc.constantFrom(...FLAGS), values, fc.string());
  const property = fc.property(fc.array(word, { maxLength: 4 }), (argv) => {
    try {
      expect(resolveSettings(parseCommandLine(argv, {}).options).port).toBeLessThan(65_536);
    } catch (error) {
      expect(error.code).toBe("INVALID_ARGUMENT");
    }
  });
  fc.assert(property, { numRuns: 2000 });
});

test("every flag is in --help and in the manual", () => {
  const docs = new URL("../../../../docs/", import.meta.url);
  const pages = readdirSync(docs).filter((name) => name.endsWith(".md"));
  const manual = pages.map((name) => readFileSync(new URL(name, docs), "utf8")).join();
  for (const text of [helpText("lantern-server"), manual]) {
    expect(FLAGS.filter((flag) => !text.includes(flag))).toEqual([]);
  }
});
