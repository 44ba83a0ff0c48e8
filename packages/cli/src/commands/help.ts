import { defineCommand } from "../command.js";
import { commandsUnder, loadCommand, matchCommand, unknownCommand } from "../find-command.js";
import { TEXT } from "../grammar/word-types.js";
import { commandHelp, overview } from "../help.js";

export default defineCommand({
  summary: "List the commands, or explain one",
  parameters: { command: { type: TEXT, optional: true, many: true } },
  quiet: true,
  async run({ command }, { source, write }) {
    if (command === undefined) return write(await overview(source));
    const words = command.map((text) => ({ text, quoted: false }));
    const match = matchCommand(words);
    const names = match ? [match.name] : commandsUnder(command.join(" "));
    if (names.length === 0) throw await unknownCommand(words);
    const pages = names.map(async (name) => commandHelp(name, await loadCommand(name), source));
    return write((await Promise.all(pages)).join("\n"));
  },
});
