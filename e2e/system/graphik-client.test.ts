import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { startServerProcess } from "../support/server-process.js";

test("a Python gRPC client with its own stubs uses all four kinds of call", async () => {
  const server = await startServerProcess();
  onTestFinished(() => void server.stop());
  const script = join(import.meta.dirname, "graphik-client.py");
  const { stdout } = await promisify(execFile)("/usr/bin/python3", [script, server.address]);
  expect(JSON.parse(stdout)).toEqual({
    pushed: [
      ["rex", ["é", null]],
      ["tom", ["é", null]],
    ],
    page: [["rex", "p499", "p498"], "p497"],
    connection: ["rex", "tom", true, 2.5],
    walk: [
      ["rex", 0],
      ["tom", 1],
    ],
    message: ["hello", "root", "/api.DatabaseService/Broadcast"],
    missing: "NOT_FOUND",
  });
});
