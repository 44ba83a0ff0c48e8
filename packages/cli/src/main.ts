import { readFileSync } from "node:fs";
import type { Source } from "./command.js";
import { type Input, readFlags, separateFlags, withDefaults } from "./grammar/read-input.js";
import { readInvocation } from "./invocation.js";
import { type Options, START_FLAGS } from "./options.js";
import { ignoreStreamErrorEvents, writeOutput } from "./output/streams.js";
import { PACKAGE_ROOT } from "./package-root.js";
import { EXIT, report } from "./report.js";
import { Session } from "./session.js";
import { UsageError } from "./usage-error.js";

/** Runs `lantern` with these arguments, and gives its exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  ignoreStreamErrorEvents();
  try {
    return await dispatch(argv);
  } catch (error) {
    if (error instanceof UsageError) error.usage ??= ["[options] [command]"];
    return report(error, "arguments");
  }
}

async function dispatch(argv: readonly string[]): Promise<number> {
  const words = argv.map((text) => ({ text, quoted: false }));
  const { uses, rest } = separateFlags(words, START_FLAGS, true);
  const leading = readFlags(uses);

  if (leading.version) {
    await writeOutput(`${version()}\n`);
    return EXIT.ok;
  }
  if (rest[0]?.text.toLowerCase() === "serve") {
    // The server reads its own flags, wherever they stand, and handles its own signals.
    const { serve } = await import("./commands/serve.js");
    return serve(argv.toSpliced(argv.length - rest.length, 1));
  }
  if (rest.length > 0 || leading.help) {
    const invocation = await readInvocation(words, "arguments");
    return inSession("arguments", invocation.options, async (session) => {
      await session.run(invocation);
      return EXIT.ok;
    });
  }
  if (process.stdin.isTTY) {
    return inSession("shell", leading, (await import("./shell/prompt.js")).runPrompt);
  }
  return inSession("script", leading, (await import("./shell/script.js")).runScript);
}

async function inSession(
  source: Source,
  given: Input,
  run: (session: Session) => Promise<number>,
): Promise<number> {
  const session = new Session(source, withDefaults(given, START_FLAGS) as Options);
  // The first Ctrl-C lets the command stop cleanly, and a second does not wait for it.
  const onInterrupt = (): void => {
    if (!session.interrupt()) process.exit(EXIT.interrupted);
  };
  process.on("SIGINT", onInterrupt);
  try {
    return await run(session);
  } catch (error) {
    return session.report(error);
  } finally {
    process.off("SIGINT", onInterrupt);
    await session.connection.close();
  }
}

function version(): string {
  const manifest = readFileSync(new URL("package.json", PACKAGE_ROOT), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
