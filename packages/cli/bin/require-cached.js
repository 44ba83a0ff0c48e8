// `require` for the bundle, with V8's compiled form of it kept in a file beside it. Parsing and
// compiling are otherwise a fifth of a short command's time, and Node 20 has no cache of its own.
//
// Whoever can write that file can also change the bundle, so it needs no more trust. Where nobody
// can, every start compiles. V8 refuses a file from another version or with other flags.
"use strict";
const fs = require("node:fs");
const Module = require("node:module");
const { dirname } = require("node:path");
const { Script } = require("node:vm");
const { crc32 } = require("node:zlib");

const SAVE_AFTER_MS = 250;

/** The file must have no `import()`, which a script cannot run. */
exports.requireCached = (path) => {
  // V8 compares only the length of the source.
  const cachePath = `${path}.${fs.statSync(path).mtimeMs}-${process.version}-${process.arch}.cache`;
  const source = fs.readFileSync(path, "utf8");
  const cachedData = attempt(() => load(cachePath));
  const script = new Script(Module.wrap(source), { filename: path, cachedData });
  if (cachedData === undefined || script.cachedDataRejected) saveSoon(script, cachePath);
  // The bundle's parts require it in turn.
  const loaded = (require.cache[path] = Object.assign(new Module(path), { filename: path }));
  script.runInThisContext()(
    loaded.exports,
    Module.createRequire(path),
    loaded,
    path,
    dirname(path),
  );
  loaded.loaded = true;
  return loaded.exports;
};

/** The file ends in a checksum, as V8 does not look for damage, and crashes on it. */
function load(cachePath) {
  const bytes = fs.readFileSync(cachePath);
  const code = bytes.subarray(0, -4);
  return bytes.subarray(-4).equals(checksumOf(code)) ? code : undefined;
}

/** Late enough to have the functions that a command calls, and before V8 drops unused code. */
function saveSoon(script, cachePath) {
  const timer = setTimeout(saveOnce, SAVE_AFTER_MS).unref();
  process.once("exit", saveOnce);
  function saveOnce() {
    clearTimeout(timer);
    process.off("exit", saveOnce);
    attempt(() => save(script, cachePath));
  }
}

function save(script, cachePath) {
  fs.accessSync(dirname(cachePath), fs.constants.W_OK);
  const draft = `${cachePath}.${process.pid}.cache`;
  try {
    const code = script.createCachedData();
    fs.writeFileSync(draft, Buffer.concat([code, checksumOf(code)]), { flag: "wx" });
    fs.renameSync(draft, cachePath);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function checksumOf(code) {
  return Buffer.from(Uint32Array.of(crc32(code)).buffer);
}

function attempt(action) {
  try {
    return action();
  } catch {
    // The command works without the cache.
    return undefined;
  }
}
