import { defineCommand } from "../command.js";

/** Resolves to the exit status, once a signal has stopped the server. */
export async function serve(argv: readonly string[]): Promise<number> {
  const { runServer } = await import("@lantern/server");
  return runServer(argv, { command: "lantern serve" });
}

export default defineCommand({
  summary: "Run a server, until Ctrl-C",
  details: 'The same as lantern-server. "lantern serve --help" lists its flags.',
  examples: ["serve --port 7000"],
  ownsProcess: true,
  run() {},
});
