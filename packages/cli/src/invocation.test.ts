import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { COMMANDS } from "./commands/index.js";
import { loadCommand } from "./find-command.js";
import { flagName } from "./grammar/read-input.js";
import { asWord, splitWords } from "./grammar/words.js";
import { commandHelp, overview } from "./help.js";
import { readInvocation } from "./invocation.js";
import { ownFlags } from "./options.js";
import { awkwardText } from "./test-support/awkward-text.js";
import { UsageError } from "./usage-error.js";

const read = (line, source = "shell") => readInvocation(splitWords(line), source);
const commands = await Promise.all(
  [...COMMANDS.keys()].map(async (name) => ({ name, command: await loadCommand(name) })),
);

describe("reading a line", () => {
  it.each([
    ["add edge a b -1.5 90", { tail: "a", head: "b", weight: -1.5, ttl: 90_000 }],
    ["PUT Edge a b 1 --ttl=2h -l knows", { ttl: 7_200_000, label: "knows" }],
    ["renew vertex a never", { ttl: Infinity }],
    ['get vertex "--help"', { key: "--help" }],
    ["get vertex -- --help", { key: "--help" }],
    ["degree a -l x -l ''", { label: ["x", ""] }],
    ["scan vertices -n5", { limit: 5 }],
    ["illuminate spt_cost a 2 3 true", { mode: "spt_cost", step: 2, k: 3, tfidf: true }],
  ])("reads %s", async (line, input) => {
    expect((await read(line)).input).toMatchObject(input);
  });

  it("takes the options of every command before or after the command", async () => {
    const { options } = await read("-p 7000 get vertex a -o json", "arguments");
    expect(options).toEqual({ port: 7000, output: "json" });
  });

  it.each([
    ["gte vertex a", 'Did you mean "get vertex"?'],
    ["add", '"add" must be followed by edge'],
    ["get edge a", "<head> is missing"],
    ["put vertex a Alice Liddell", "<ttl> must be seconds"],
    ["get vertex New York", "Put quotes around text that has spaces"],
    ["put edge a b 1e999", "<weight> must be a finite number"],
    ["put edge a b 1 5 --ttl 6", "give <ttl> or --ttl, not both"],
    ["put edge a b 1 --lable x", 'Did you mean "--label"?'],
    ["put edge a b 1 --label", "--label needs a value"],
    ["get edge a b -l x -l y", "--label is given twice"],
    ["illuminate neighbour a 1 1 false", 'Did you mean "neighbor"?'],
    ["get vertex a --port 1", "--port can be given only when lantern starts"],
    ["get vertex a -o svg", "gives no graph to draw"],
    ["serve --port 1", '"serve" runs by itself'],
  ])("explains %s", async (line, message) => {
    await expect(read(line)).rejects.toThrow(message);
  });

  it("gives an invocation or a usage error for any words", async () => {
    const lines = fc.constantFrom(...commands).chain(({ name, command }) => {
      const known = [...Object.keys(ownFlags(command)).map(flagName), "-o", "--", "1", "-1", "2h"];
      const word = fc.oneof(fc.constantFrom(...known), awkwardText, awkwardText.map(asWord));
      return fc.array(word, { maxLength: 7 }).map((words) => [name, ...words].join(" "));
    });
    await fc.assert(
      fc.asyncProperty(lines, async (line) => {
        try {
          return COMMANDS.has((await read(line)).name);
        } catch (error) {
          return error instanceof UsageError;
        }
      }),
      { numRuns: 2000 },
    );
  });
});

describe("help", () => {
  it.each(commands)("of $name has examples that parse", async ({ name, command }) => {
    expect(commandHelp(name, command, "shell")).toContain(`Usage: ${name}`);
    for (const example of command.ownsProcess ? [] : (command.examples ?? [])) {
      // An example may go on in the system's shell.
      const [own] = example.split(/ [|<>] /);
      expect((await read(own, "arguments")).name).toBe(name);
    }
  });

  it("lists every command within 80 columns", async () => {
    const lines = (await overview("arguments")).split("\n");
    for (const { name } of commands) {
      expect(lines).toContainEqual(expect.stringMatching(`^  ${name}( |$)`));
    }
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
  });
});
