import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { build } from "esbuild";
import { expect, test } from "vitest";

async function printedBy(program) {
  const source = `import * as tasks from "@lantern/core/tasks";\n${program}`;
  const options = { cwd: import.meta.dirname, timeout: 100_000 };
  const args = ["--input-type=module", "--eval", source];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, options);
  return (stdout + stderr).trim();
}

test("only a repeat with keepAlive holds the process open", async () => {
  const program = `
    const group = new tasks.RoutineGroup();
    const idle = tasks.repeat({ intervalMs: 3_600_000, keepAlive: false });
    group.spawn(() => {}, { id: "idle", middleware: [idle] });
    let rounds = 0;
    const held = tasks.repeat({ intervalMs: 5 });
    group.spawn(({ cancel }) => ++rounds === 3 && cancel(), { middleware: [held] });
    process.on("exit", () => console.log(rounds, group.routines().map(({ id }) => id).join()));`;
  expect(await printedBy(program)).toBe("3 idle");
});

test("endless backlogs and retries leave room for I/O", async () => {
  const program = `
    import { stat } from "node:fs/promises";
    const group = new tasks.RoutineGroup();
    const endless = { retries: Infinity, backoff: { delayMs: 0 } };
    const backlog = tasks.repeat({ intervalMs: 3_600_000, immediate: true, keepAlive: false });
    group.spawn(() => tasks.RUN_AGAIN, { middleware: [backlog] });
    group.spawn(() => Promise.reject(1), { middleware: [tasks.retry(endless)] });
    const flow = new tasks.Workflow().addJob("a", () => Promise.reject(1), endless);
    flow.start();
    await stat(".");
    console.log(group.running, flow.stop());
    group.cancel();`;
  expect(await printedBy(program)).toBe("2 true");
});

test("failures that no one looks at neither end the process nor print a warning", async () => {
  const program = `
    const { signal } = new AbortController();
    const group = new tasks.RoutineGroup({ pubSub: { publish: () => Promise.reject(1) } });
    const fail = async ({ publish }) => { publish("a", 1); throw new Error("routine"); };
    for (let n = 0; n < 50; n++) group.spawn(fail, { signal }).result;
    const flow = new tasks.Workflow().addJob("a", () => Promise.reject(new Error("job")));
    flow.start();
    process.on("exit", () => console.log(group.stats().failed, flow.state));`;
  expect(await printedBy(program)).toBe("50 failed");
});

test.each([
  ["tasks", false],
  ["collections", false],
  ["tasks/file", true],
])("@lantern/core/%s bundles for browsers; it has the YAML parser: %s", async (entry, hasYaml) => {
  const stdin = {
    contents: `export * from "@lantern/core/${entry}";`,
    resolveDir: import.meta.dirname,
  };
  const { metafile } = await build({
    stdin,
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs.some((path) => path.includes("node_modules/yaml/"))).toBe(hasYaml);
});
