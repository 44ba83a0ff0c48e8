import fc from "fast-check";

// prettier-ignore
export const AWKWARD_KEYS = [
  "__proto__", "constructor", "hasOwnProperty", "a\u0000b", "0", "007", "65e1337962", "5,6", "1.0", "-1",
  "😀", "é".repeat(1000), "e\u0301", "\ufeffa", " a ", " ", "\t", "a\nb", "a\r\nb", "\r", "\u2028", "\u0085",
  '"', '""', "'", 'a"b\\', "\\n", "\\N", "/srv/x:y.z", "a;b", "a|b", "a b 3", "# a", "#a", "%a", "%%",
  "=1+1", "+1", "-a", "@a", "'=1", "''=1", "\t=1", "sep=;", "{", "{}", "[1]", "<a>", "&amp;", "]]>",
  "tail", "head", "from", "to", "key", "weight", "node", "graph", "digraph", "default", "default:a", "a:",
  "null", "true", "no", "~", "<<", "- a", "a: b", "edges:", "NaN", "Infinity", "12345678901234567890", "never",
];

export const awkwardKey = fc.oneof(
  { arbitrary: fc.constantFrom(...AWKWARD_KEYS), weight: 3 },
  fc.string({ unit: "binary", minLength: 1, maxLength: 4 }),
  fc.string({ unit: fc.constantFrom(..."a1 ,;\t\n\r\"'\\#%=-{}<&"), minLength: 1, maxLength: 6 }),
);
