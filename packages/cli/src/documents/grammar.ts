// The words and flags that the commands on documents and channels share.
import type {
  Attributes,
  ConnectionCollection,
  DocCollection,
  LanternClient,
  Ref,
} from "@lantern/client";
import type { Flag, Flags, Parameter } from "../command.js";
import { TIME } from "../grammar/time.js";
import { parseJson } from "../grammar/vertex-value.js";
import { DURATION_MS, expected, textNamed, type WordType } from "../grammar/word-types.js";

/** A ref is typed as its document's vertex is, so the graph's commands take the same word. */
export const REF: WordType<Ref> = {
  placeholder: "gtype:gid",
  completions: "keys",
  parse({ text }, name) {
    const [, gtype, gid] = /^([^:]+):(.+)$/s.exec(text) ?? [];
    if (gid === undefined) throw expected(name, "a gtype and a gid, such as product:lamp", text);
    return { gtype: gtype.replace(/%25|%3A/g, decodeURIComponent), gid };
  },
};

export const JSON_OBJECT: WordType<Attributes> = {
  placeholder: "json",
  parse({ text }, name) {
    if (text.trimStart().startsWith("{")) return parseJson(text) as Attributes;
    throw expected(name, `a JSON object, such as '{"price": 120}'`, text);
  },
};

export const GTYPE = textNamed("gtype");
export const ATTRIBUTE = textNamed("attribute");
export const EXPRESSION = textNamed("cel");

export const REF_PARAMETER = { type: REF, help: "gtype:gid" } as const satisfies Parameter;
export const ATTRIBUTES = { type: JSON_OBJECT, help: "A JSON object" } as const satisfies Parameter;
export const SEARCHED_GTYPE = {
  type: GTYPE,
  help: '"*" is every gtype',
} as const satisfies Parameter;

export const CONNECTIONS = {
  short: "c",
  help: "Connections, in place of documents",
} as const satisfies Flag;

export const EXPIRY_FLAGS = {
  ttl: { type: DURATION_MS, help: "Seconds, a duration such as 90s, 2h or 7d, or never" },
  expiresAt: { type: TIME, help: "An RFC 3339 deadline, in place of a TTL" },
} as const satisfies Flags;

export const MATCH_FLAGS = {
  where: { type: EXPRESSION, short: "w", help: "CEL, such as 'this.attributes.price > 100'" },
  index: { type: textNamed("name"), help: "Read this index in place of the gtype" },
  connections: CONNECTIONS,
} as const satisfies Flags;

export function collectionOf(
  db: LanternClient,
  gtype: string,
  connections: boolean,
): DocCollection | ConnectionCollection {
  return connections ? db.connections<Attributes>(gtype) : db.docs<Attributes>(gtype);
}
