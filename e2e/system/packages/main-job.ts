import { expect, onTestFinished } from "vitest";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, start } from "./outside.js";

/** Starts an installed server command for the length of the test, and gives its port. */
export async function serve(app: string, ...command: string[]): Promise<string> {
  const server = start(app, "npx", "--no", "--", ...command, "--port", "0");
  onTestFinished(async () => {
    server.interrupt();
    await server.ended;
  });
  return (await server.printed(/"port":(\d+)\D.*"listening"/))[1];
}

/** Uses each part of the installed `lantern` that loads a file or a dependency of its own. */
export async function expectWorkingCommand(app: string, port: string): Promise<void> {
  const lantern = (line) =>
    run(app, "npx", "--no", "--", "lantern", "-p", port, ...line.split(" "));
  writeFileSync(join(app, "edges.yaml"), "edges:\n- { tail: a, head: 東京, weight: 2 }\n");
  await lantern("import edges.yaml");
  expect(await lantern("illuminate neighbor a 1 1 false -o svg")).toContain(">東京</text>");
  expect(await lantern("analyze distances --from a")).toBe(
    "KEY   DISTANCE\na            0\n東京         2\n",
  );
}
