import { type CompleterResult, createInterface } from "node:readline";
import { OutputClosed, note } from "../output/streams.js";
import { EXIT } from "../report.js";
import type { Session } from "../session.js";
import { type FindKeys, complete } from "./complete.js";
import { History, MAX_HISTORY_LINES } from "./history.js";

const MAX_COMPLETED_KEYS = 100;
/** The keyboard is dead while Tab waits for the server. */
const COMPLETION_TIMEOUT_MS = 1000;

/** The interactive shell. An error is reported and the shell goes on. */
export async function runPrompt(session: Session): Promise<number> {
  const history = new History();
  // With the results redirected, the prompt still belongs on the screen.
  const screen = process.stdout.isTTY ? process.stdout : process.stderr;
  const terminal = createInterface({
    input: process.stdin,
    output: screen,
    prompt: "> ",
    history: history.load(),
    historySize: MAX_HISTORY_LINES,
    completer(line: string, done: (error: null, result: CompleterResult) => void): void {
      complete(line, keyFinder(session)).then(
        (result) => done(null, result),
        () => done(null, [[], ""]),
      );
    },
  });

  let isBusy = false;
  let isClosed = false;
  let linesTyped = 0;
  let linesRead = 0;
  let linesToSkip = 0;
  let warnedAtLine: number | undefined;
  terminal.on("line", () => linesTyped++);
  terminal.on("close", () => (isClosed = true));
  terminal.on("SIGINT", () => {
    if (isBusy || linesRead < linesTyped) {
      // What was pasted after the cancelled command goes with it.
      linesToSkip = linesTyped;
      if (isBusy && !session.interrupt()) process.kill(process.pid, "SIGINT");
    } else if (terminal.line !== "") {
      terminal.write(null, { ctrl: true, name: "e" });
      terminal.write(null, { ctrl: true, name: "u" });
      warnedAtLine = undefined;
    } else if (warnedAtLine === linesTyped) {
      terminal.close();
    } else {
      screen.write('\nTo leave, press Ctrl-C again or Ctrl-D, or type "exit".\n');
      terminal.prompt();
      warnedAtLine = linesTyped;
    }
  });

  const lines = terminal[Symbol.asyncIterator]();
  note(`Lantern at ${session.connection.address}. "help" lists the commands, and Tab completes.`);
  terminal.prompt();
  try {
    for await (const line of lines) {
      if (++linesRead > linesToSkip) {
        history.add(line);
        isBusy = true;
        await session.runLine(line).catch((error: unknown) => {
          if (error instanceof OutputClosed) throw error;
          session.report(error);
        });
        isBusy = false;
      }
      if (session.isOver) return EXIT.ok;
      if (!isClosed && linesRead === linesTyped) terminal.prompt(true);
    }
    screen.write("\n");
    return EXIT.ok;
  } finally {
    terminal.close();
  }
}

function keyFinder({ connection }: Session): FindKeys {
  return async (prefix) => {
    const { vertices, cursor } = await connection.client.scanVertices({
      prefix,
      limit: MAX_COMPLETED_KEYS,
      timeoutMs: COMPLETION_TIMEOUT_MS,
    });
    return { keys: vertices.map(({ key }) => key), isPartial: cursor !== undefined };
  };
}
