import { EXIT } from "../report.js";
import type { Session } from "../session.js";
import { readLines } from "./read-lines.js";

/** Runs standard input a line at a time, as it arrives, and stops at the first error. */
export async function runScript(session: Session): Promise<number> {
  let lineNumber = 1;
  try {
    for await (const line of readLines(process.stdin)) {
      await session.runLine(line);
      if (session.isOver) break;
      lineNumber++;
    }
    return EXIT.ok;
  } catch (error) {
    return session.report(error, `line ${lineNumber}`);
  }
}
