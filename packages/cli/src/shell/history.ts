import { appendFileSync, chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { hasControls } from "../output/escape.js";

export const MAX_HISTORY_LINES = 1000;
const MAX_LINE_LENGTH = 4096;
const OWNER_ONLY = 0o600;

/** Lines are appended as they are typed, so that shells side by side keep each other's. */
export class History {
  readonly #path: string;
  #addedSinceTrim = 0;

  /** With an empty path, nothing is kept. */
  constructor(path: string = process.env.LANTERN_HISTORY ?? join(homedir(), ".lantern_history")) {
    this.#path = path;
  }

  /** The newest line first. Also cuts the file back to its bound. */
  load(): string[] {
    try {
      if (!statSync(this.#path).isFile()) return [];
      chmodSync(this.#path, OWNER_ONLY);
      const lines = readFileSync(this.#path, "utf8").split("\n").filter(isWorthKeeping);
      const kept = lines.slice(-MAX_HISTORY_LINES);
      if (kept.length < lines.length) writeFileSync(this.#path, `${kept.join("\n")}\n`);
      return kept.reverse();
    } catch {
      return [];
    }
  }

  add(line: string): void {
    if (!isWorthKeeping(line)) return;
    try {
      appendFileSync(this.#path, `${line}\n`, { mode: OWNER_ONLY });
    } catch {
      // The shell works as well where the home folder is missing or read-only.
    }
    if (++this.#addedSinceTrim % MAX_HISTORY_LINES === 0) this.load();
  }
}

/** As in Unix shells, a leading space keeps a line out. */
function isWorthKeeping(line: string): boolean {
  const isPrivate = line.startsWith(" ") || /--token|--client-secret/.test(line);
  return line !== "" && line.length <= MAX_LINE_LENGTH && !isPrivate && !hasControls(line);
}
