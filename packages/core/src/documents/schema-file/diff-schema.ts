import { entriesOf, type Fields, NOUNS, type Schema, SECTIONS, targetsOf } from "./sections.js";
import { fieldLines } from "./write-schema.js";

export interface SchemaChange {
  action: "add" | "change" | "remove";
  /** `label`, `constraint`, `trigger`, `index` or `authorizer`. */
  kind: string;
  name: string;
  before: Fields | undefined;
  after: Fields | undefined;
  /** Its fields as YAML, each line marked with `-`, `+` or a space. */
  lines: string[];
}

/** What applying `wanted` would do. A section that it lacks stays as it is. */
export function diffSchema(current: Schema, wanted: Schema): SchemaChange[] {
  return SECTIONS.filter((section) => wanted[section] !== undefined).flatMap((section) => {
    const [old, fresh] = [entriesOf(current, section), entriesOf(wanted, section)];
    return [...new Set([...old.keys(), ...fresh.keys()])].sort().flatMap((name): SchemaChange[] => {
      const [before, after] = [old.get(name), fresh.get(name)];
      if (JSON.stringify(before) === JSON.stringify(after)) return [];
      const action = before === undefined ? "add" : after === undefined ? "remove" : "change";
      // A change to or from the default shows both sides.
      const hasTargets = section !== "labels" && (before?.targets ?? after?.targets) !== undefined;
      const shown = (fields: Fields | undefined): Fields =>
        fields && hasTargets
          ? { ...fields, targets: fields.targets ?? [targetsOf(section)[0]] }
          : (fields ?? {});
      return [
        {
          action,
          kind: NOUNS[section],
          name,
          before,
          after,
          lines: markedLines(shown(before), shown(after)),
        },
      ];
    });
  });
}

function markedLines(before: Fields, after: Fields): string[] {
  return Object.keys({ ...before, ...after }).flatMap((field) => {
    const [old, fresh] = [before, after].map((fields) =>
      field in fields ? fieldLines({ [field]: fields[field] }) : [],
    );
    const most = Math.min(old.length, fresh.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === fresh[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
    return [
      ...marked(" ", old.slice(0, head)),
      ...marked("-", old.slice(head, old.length - tail)),
      ...marked("+", fresh.slice(head, fresh.length - tail)),
      ...marked(" ", old.slice(old.length - tail)),
    ];
  });
}

function marked(mark: string, lines: string[]): string[] {
  return lines.map((line) => `${mark}   ${line}`.trimEnd());
}
