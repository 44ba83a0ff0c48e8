import { stringify } from "yaml";
import type { JsonDocument } from "./json-writers.js";

// PyYAML reads YAML 1.1, in which a bare `no` is false, so whatever either version could mistake is quoted.
const STYLE = {
  compat: "yaml-1.1",
  aliasDuplicateObjects: false,
  blockQuote: false,
  doubleQuotedAsJSON: true,
  lineWidth: 0,
  singleQuote: false,
} as const;

export function* yamlLines({ head, lists }: JsonDocument): Generator<string, void> {
  yield stringify(head, STYLE).slice(0, -1);
  for (const [name, items] of Object.entries(lists)) {
    let isEmpty = true;
    for (const item of items) {
      if (isEmpty) yield `${name}:`;
      isEmpty = false;
      yield stringify([item], STYLE).slice(0, -1);
    }
    if (isEmpty) yield `${name}: []`;
  }
}
