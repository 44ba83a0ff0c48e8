import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

const PACKAGE = new URL("../../packages/cli/", import.meta.url);

/** The real launcher, with a bundle that prints a word. */
function install() {
  const folder = fs.mkdtempSync(join(tmpdir(), "lantern-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync(new URL("bin", PACKAGE), join(folder, "cli/bin"), { recursive: true });
  const dist = join(folder, "cli/dist");
  fs.mkdirSync(dist);
  const setPart = (source) => fs.writeFileSync(join(dist, "part.cjs"), source);
  function setWord(word, atSeconds) {
    const source = `exports.word = () => "${word}"; exports.main = () => void require("./part.cjs")`;
    fs.writeFileSync(join(dist, "bundle.cjs"), source);
    fs.utimesSync(join(dist, "bundle.cjs"), atSeconds, atSeconds);
  }
  setWord("one", 1);
  setPart('console.log(require("./bundle.cjs").word())');
  return {
    setPart,
    setWord,
    run: (...flags) =>
      `${execFileSync(process.execPath, [...flags, join(folder, "cli/bin/lantern.js")])}`.trim(),
    caches: () =>
      fs
        .readdirSync(dist)
        .filter((name) => name.endsWith(".cache"))
        .map((name) => join(dist, name)),
  };
}

test("the first run leaves a cache, which later runs accept as it is", () => {
  const { run, caches } = install();
  expect(run()).toBe("one");
  const inodes = () => caches().map((path) => fs.statSync(path).ino);
  const before = inodes();
  expect([before.length, run(), inodes()]).toEqual([1, "one", before]);
});

test("a long command leaves it while it runs, before V8 has dropped its start", () => {
  const { run, setPart } = install();
  setPart(`const timer = setInterval(() => {
    if (!require("node:fs").readdirSync(__dirname).some((name) => name.endsWith(".cache"))) return;
    clearInterval(timer);
    console.log("saved");
  }, 20);
  setTimeout(() => process.exit(1), 20_000).unref();`);
  expect(run()).toBe("saved");
});

test("a new bundle of the same length is not run from the old one's cache", () => {
  const { run, setWord } = install();
  run();
  setWord("two", 2);
  expect([run(), run()]).toEqual(["two", "two"]);
});

test.each([
  ["empty", () => ""],
  ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ["damaged in the middle", (bytes) => bytes.fill(0xff, bytes.length >> 1, bytes.length - 8)],
  ["all zeros", (bytes) => bytes.fill(0)],
])("a cache that is %s is replaced", (_, damage) => {
  const { run, caches } = install();
  run();
  const damaged = Buffer.from(damage(fs.readFileSync(caches()[0])));
  fs.writeFileSync(caches()[0], damaged);
  expect(run()).toBe("one");
  expect(caches().map((path) => fs.readFileSync(path).equals(damaged))).toEqual([false]);
});

test("the command runs with other V8 flags, and where the cache cannot be written", () => {
  const { run, caches } = install();
  expect([run(), run("--no-lazy")]).toEqual(["one", "one"]);
  const [path] = caches();
  fs.rmSync(path);
  fs.mkdirSync(path);
  expect([run(), caches()]).toEqual(["one", [path]]);
});

test("the real bundle has no import(), which could not run", () => {
  expect(fs.readFileSync(new URL("dist/bundle.cjs", PACKAGE), "utf8")).not.toMatch(/\bimport\(/);
});
