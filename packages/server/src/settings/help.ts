import { SHORT_FLAGS } from "./command-line.js";
import { flagOf, SECTIONS, type Setting } from "./table.js";

const FLAG_COLUMNS = 38;

export function helpText(command: string): string {
  const sections = Object.entries(SECTIONS).map(([title, settings]) => {
    const lines = Object.entries(settings).map(([name, setting]) => lineFor(name, setting));
    return `${title}:\n${lines.join("\n")}\n`;
  });
  return [
    `Usage: ${command} [flags]\n`,
    "Serves a graph over gRPC, Connect, gRPC-Web and REST, all on one port.\n",
    ...sections,
    `${line("-h, --help", "Shows this")}\n${line("--version", "Shows the version")}\n`,
    "Each flag has a variable, such as LANTERN_MAX_KEY_BYTES for --max-key-bytes. The flag wins.",
    "Graphik's flags and GRAPHIK_* variables are accepted where they have a meaning here.",
    "A SIZE is like 4096 or 16MiB. SECONDS may also be a span such as 2h, or never.\n",
  ].join("\n");
}

function lineFor(name: string, { kind, fallback, help }: Setting): string {
  const short = SHORT_FLAGS[name] === undefined ? "" : `-${SHORT_FLAGS[name]}, `;
  const shown = fallback === undefined ? "" : kind.show(fallback);
  const flag = `${short}--${flagOf(name)} ${kind.placeholder ?? ""}`.trimEnd();
  return line(flag, shown === "" ? help : `${help} (default: ${shown})`);
}

function line(flag: string, help: string): string {
  const gap = flag.length < FLAG_COLUMNS ? "" : `\n${" ".repeat(FLAG_COLUMNS + 2)}`;
  return `  ${flag.padEnd(FLAG_COLUMNS)}${gap}${help}`;
}
