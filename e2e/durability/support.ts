import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";

export const START_MS = Date.UTC(2030, 0, 1);

export function scratchDirectory() {
  const path = mkdtempSync(join(tmpdir(), "lantern-"));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** A server in this process, with a client, and a clock that the test moves. */
export async function serve({ nowMs = START_MS, ...options } = {}) {
  const clock = { nowMs };
  const logs = [];
  const log = (_, message) => logs.push(message);
  const logger = { debug() {}, info: log, warn: log, error: log };
  const server = await createServer({ port: 0, clock: () => clock.nowMs, logger, ...options });
  const db = connect(server.url);
  const stop = () => db.close().then(server.close);
  onTestFinished(stop);
  return { db, url: server.url, port: server.port, clock, logs, stop };
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 10 });

/** The data files by name, without those that only lock. */
export function filesIn(directory) {
  const names = readdirSync(directory).filter((name) => !name.includes("lock"));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(directory, name))]));
}

export async function backupOf(db) {
  const pieces = [];
  for await (const piece of db.backup()) pieces.push(piece);
  return Buffer.concat(pieces);
}

/** One call in Connect's JSON, as any HTTP client could make it. */
export async function post(url, method, request, headers = {}) {
  const response = await fetch(`${url}/lantern.v1.${method}`, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(request),
  });
  return response.json();
}
