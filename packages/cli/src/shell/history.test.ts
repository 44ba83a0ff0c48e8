import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { History, MAX_HISTORY_LINES } from "./history.js";

const folder = mkdtempSync(join(tmpdir(), "lantern-history-"));
afterAll(() => rmSync(folder, { recursive: true }));

it("keeps the lines of shells side by side, for the owner alone, less the private ones", () => {
  const path = join(folder, "shared");
  const [one, other] = [new History(path), new History(path)];
  one.add("stats");
  for (const line of [" put vertex pin 1234", "stats --token abc", "", "help"]) other.add(line);
  expect(new History(path).load()).toEqual(["help", "stats"]);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

it("cuts the file back to its bound", () => {
  const path = join(folder, "long");
  const history = new History(path);
  for (let n = 1; n <= 2 * MAX_HISTORY_LINES; n++) history.add(`degree ${n}`);
  const lines = readFileSync(path, "utf8").trimEnd().split("\n");
  expect([lines.length, lines[0]]).toEqual([MAX_HISTORY_LINES, `degree ${MAX_HISTORY_LINES + 1}`]);
});

it("does without a file that cannot be written", () => {
  const history = new History(join(folder, "missing", "history"));
  history.add("stats");
  expect(history.load()).toEqual([]);
});
