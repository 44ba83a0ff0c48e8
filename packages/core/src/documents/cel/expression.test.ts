import { createCipheriv, createDecipheriv, createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { Expression, TriggerExpression } from "./index.js";

const NOW_MS = 1_700_000_000_500;
const value = (source, subject = {}) => Expression.compile(source).evaluate(subject, NOW_MS);
const passes = (source, subject = {}) => Expression.compile(source).test(subject, NOW_MS);
const digest = (name) => createHash(name).update("é").digest("hex");
const segment = (object) => Buffer.from(JSON.stringify(object)).toString("base64url");
const KEY = "0123456789abcdef";
const URL = "'HTTPS://ann:pw@Example.com:443/a%20b?x=1&x=2&y=a+b#z'";

test.each([
  ["now()", 1_700_000_000],
  ["timestamp(now())", "2023-11-14T22:13:20Z"],
  ["uuid().matches('^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12}$')", true],
  ["'é'.sha1()", digest("sha1")],
  ["sha256('é')", digest("sha256")],
  ["'é'.sha3()", digest("sha3-512")],
  ["'é?>'.base64Encode()", "w6k/Pg=="],
  ["'w6k/Pg=='.base64Decode()", "é?>"],
  ["'*'.base64Decode()", undefined],
  ["{'b': [1, null], 'a': 'x'}.jsonEncode()", '{"a":"x","b":[1,null]}'],
  [`'{"constructor": 1}'.jsonDecode()`, { constructor: 1 }],
  ["'[1'.jsonDecode()", {}],
  ["'a.a.'.replace('.', '$&')", "a$&a$&"],
  ["replace('ab', '', '-')", "-a-b-"],
  ["['a', 'b'].join(', ')", "a, b"],
  ["'a,b'.split(',')", ["a", "b"]],
  ["'Éa'.lowerCase() + 'éa'.upperCase()", "éaÉA"],
  ["'élan mcDuff-x'.titleCase()", "Élan McDuff-X"],
  ["' a '.trimSpace()", "a"],
  ["'aab'.trimPrefix('a')", "ab"],
  ["'abb'.trimSuffix('b') + 'c'.trimSuffix('')", "abc"],
  ["'xyax'.trimLeft('yx') + 'xaxy'.trimRight('yx') + 'x'.trimLeft('x')", "axxa"],
  ["[1.typeOf(), 1.0.typeOf(), typeOf(''), true.typeOf()]", ["int64", "float64", "string", "bool"]],
  [
    `[${URL}.parseScheme(), ${URL}.parseHost(), ${URL}.parsePath()]`,
    ["https", "Example.com:443", "/a b"],
  ],
  [`${URL}.parseQuery()`, { x: "1", y: "a b" }],
  ["'{{.a.b}}|{{.none}}'.render({'a': {'b': '<i>&'}})", "&lt;i&gt;&amp;|"],
  ["{'l': [1, 2], 'x': 'y'}.render('{{range .l}} {{- .}}{{$.x}}{{end}}')", "1y2y"],
  ["'{{if .a}}A{{else if .b}}B{{else}}C{{end}}.'.render({'a': [], 'b': 1})", "B."],
  ["'{{with .a}}{{.b}}{{end}}'.render({'a': {'b': true}})", "true"],
  ["'{{if .a}}'.render({})", undefined],
  ["[1, 2, 3].filter(n, n > 1).map(n, [n].map(m, m * 2)) + [[]]", [[4], [6], []]],
  ["1 // why", 1],
])("%s", (source, expected) => {
  expect(value(source)).toEqual(expected);
});

test("geoDistance takes stored [latitude, longitude] lists", () => {
  const degree = (6_378_137 * Math.PI) / 180;
  expect(value("this.at.geoDistance([61, 10])", { at: [60, 10] })).toBeCloseTo(degree, 3);
  expect(value("geoDistance([60, 10], [60, 11])") / degree).toBeCloseTo(0.5, 4);
});

test("JWT segments are base64url", () => {
  const claims = { name: "???>>>~~~" };
  expect(segment(claims)).toMatch(/[-_]/);
  const token = `Bearer ${segment({ alg: "none" })}.${segment(claims)}.c2ln`;
  const source = "[this.parseHeader(), this.parseClaims(), this.parseSignature()]";
  expect(value(source, token)).toEqual([{ alg: "none" }, claims, "c2ln"]);
});

test("encrypt and decrypt agree with OpenSSL's AES-CFB", () => {
  const text = "more than one block of text é";
  const bytes = Buffer.from(value(`'${KEY}'.encrypt(this)`, text), "base64url");
  const decipher = createDecipheriv("aes-128-cfb", KEY, bytes.subarray(0, 16));
  expect(decipher.update(bytes.subarray(16)).toString()).toBe(text);
  const iv = Buffer.alloc(16, 255);
  const theirs = Buffer.concat([iv, createCipheriv("aes-128-cfb", KEY, iv).update(text)]);
  expect(value(`'${KEY}'.decrypt(this)`, theirs.toString("base64url"))).toBe(text);
  expect(value("'short'.encrypt('a')")).toBeUndefined();
});

test("open refuses what was altered", () => {
  const sealed = value(`'${KEY}'.seal('secret')`);
  expect(value(`'${KEY}'.open(this)`, sealed)).toBe("secret");
  const altered = Buffer.from(sealed, "base64url");
  altered[13] ^= 1;
  expect(value(`'${KEY}'.open(this)`, altered.toString("base64url"))).toBeUndefined();
});

test("objects are maps of their own properties, null ones included", () => {
  const subject = JSON.parse('{"a": null, "constructor": 1, "__proto__": {"b": 2}}');
  const source = "has(this.a) && 'a' in this && !has(this.toString) && this.__proto__.b == 2";
  expect(passes(`${source} && this.constructor == 1 && size(this) == 3`, subject)).toBe(true);
  expect(passes("this.at < timestamp('2000-01-01T00:00:00Z')", { at: new Date(0) })).toBe(true);
});

test.each(["this.missing", "1", "'true'", "1 / 0 == 1"])("%s counts as false", (source) => {
  expect(passes(source)).toBe(false);
});

test.each([
  [" ", "is empty"],
  ["this.a ==\n 1 )", "line 2, column 4"],
  ["price > 1", '"price" is not defined'],
  ["[1].all(x, true) && x", '"x" is not defined'],
  ["this.nope()", 'no function "nope"'],
  ["this.sha1(1)", "takes 1 argument"],
  ["this.matches('(')", "not valid CEL"],
  [`this.matches('(${"a".repeat(100)}){1000}')`, "too large"],
  ["[".repeat(2000) + "]".repeat(2000), "nested too deeply"],
  ["1".padEnd(4097), "4096"],
])("refuses bad expression %#", (source, problem) => {
  expect(() => Expression.compile(source)).toThrow(
    expect.objectContaining({
      code: "INVALID_ARGUMENT",
      message: expect.stringContaining(problem),
    }),
  );
});

describe("cost", () => {
  const subject = { list: Array.from({ length: 2000 }, (_, n) => n), text: "a".repeat(250_000) };
  const doubled = (start, step) => `[${start}]${`.map(x, ${step})`.repeat(40)}`;

  test.each([
    "this.list.all(a, this.list.all(b, this.list.all(c, true))) || true",
    "this.list.all(a, this.list.exists(b, true))",
    "this.list.exists(a, this.text.contains('b'))",
    "this.list.exists(a, -1 in this.list)",
    "this.list.all(a, timestamp(0).getHours('Europe/Oslo') > -1)",
    `${doubled("'a'", "x + x")} == []`,
    `${doubled("[1]", "x + x")} == []`,
    `${doubled("1", "[x, x]")} == ${doubled("1", "[x, x]")}`,
    doubled("1", "[x, x]"),
    "this.text.replace('a', this.text)",
    "this.text.sha3()",
    "this.text.matches('(a|aa){100}b')",
    "'{{range .list}}{{range $.list}}.{{end}}{{end}}'.render({'list': this.list})",
  ])("stops runaway %#", (source) => {
    expect(() => value(source, subject)).toThrow(
      expect.objectContaining({ code: "RESOURCE_EXHAUSTED" }),
    );
    expect(passes("true")).toBe(true);
  });

  test("leaves room for honest work", () => {
    expect(value("this.list.map(n, n * 2.0).filter(n, n > 3994.0)", subject)).toEqual([3996, 3998]);
    expect(passes("!this.text.contains('b') && this.text.matches('^a+$')", subject)).toBe(true);
  });
});

test.each([
  ["this.n > 1 => {'a': 1}", "", { a: 1 }],
  ["this.n > 2 => {'a': 1}", "", undefined],
  [`'=>' != "\\"=>" // =>\n && r'\\' != '''=>''' => {'a': '=>'}`, "", { a: "=>" }],
  ["{'a': '=>'}", "", { a: "=>" }],
  ["{'a': 1}", "this.n > 2", undefined],
  ["true => {'a': this.missing}", "", undefined],
  ["true => [1]", "", undefined],
])("the trigger %s", (trigger, condition, patch) => {
  expect(new TriggerExpression(trigger, condition, "it").patchFor({ n: 2 }, 0)).toEqual(patch);
});
