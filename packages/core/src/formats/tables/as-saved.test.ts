import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { inChunks, read } from "../test-support/read.js";

const CLEAN = 'source,target,weight\nJosé,007,1.5\n007,"Smith, J",1234.25\nana maria,José,-3\n';
const PAIRS = ["José>007 1.5", "007>Smith, J 1234.25", "ana maria>José -3"];
const BODY = CLEAN.slice(CLEAN.indexOf("\n") + 1);
const SEMICOLONS = "source;target;weight\nJosé;007;1,5\n007;Smith, J;1.234,25\nana maria;José;-3\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("the same graph as the clean file", () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      "a byte-order mark": `\ufeff${CLEAN}`,
      "UTF-16": utf16(`\ufeff${CLEAN}`),
      "UTF-16, big-endian": utf16(`\ufeff${CLEAN}`).swap16(),
      "UTF-16 without a mark": utf16(CLEAN),
      "Windows-1252": Buffer.from(CLEAN, "latin1"),
      gzip: gzipSync(CLEAN),
      "two gzip files joined": Buffer.concat([
        gzipSync(CLEAN.slice(0, 30)),
        gzipSync(CLEAN.slice(30)),
      ]),
      "CR LF": CLEAN.replaceAll("\n", "\r\n"),
      CR: CLEAN.replaceAll("\n", "\r"),
      "CR CR LF": CLEAN.replaceAll("\n", "\r\r\n"),
      "mixed line endings": CLEAN.replace("\n", "\r\n").replace("1.5\n", "1.5\r"),
      "no last line ending": CLEAN.trimEnd(),
      "semicolons and decimal commas": SEMICOLONS,
      "a sep= line": `sep=;\r\n${SEMICOLONS}`,
      tabs: SEMICOLONS.replaceAll(";", "\t"),
      bars: SEMICOLONS.replaceAll(";", "|"),
      spaces: 'José   007\t1.5\n007 "Smith, J" 1234.25 # a remark\n"ana maria" José -3\n',
      "a title": `Who knows whom\n\n${CLEAN}`,
      "a title padded by a spreadsheet": `Who knows whom,,\n,,\n${CLEAN}`,
      "a title with as many cells": `Friends, by school, March\n${CLEAN}`,
      "a title and no header": `Who knows whom\n${BODY}`,
      comments: `# made by hand\n% for a test\n${CLEAN}`,
      "a header in a comment": `# source,target,weight\n${BODY}`,
      "no header": BODY,
      "the header twice": CLEAN.replace("ana", "source,target,weight\nana"),
      "empty rows": CLEAN.replaceAll("\n", "\n\n,,\n  \n"),
      "empty columns at the end": CLEAN.replaceAll("\n", ",,\n"),
      "spaces around cells":
        ' source , target,weight\n José ,007, 1.5 \n007, "Smith, J" ,1234.25\nana maria\u00a0,José,-3',
      "every cell quoted":
        '"from","to","count"\n"José","007","1.5"\n"007","Smith, J","1,234.25"\n"ana maria","José","-3"',
      "other names, case and order":
        'Rating,DST,Src\n1.5,007,José\n1234.25,"Smith, J",007\n−3,José,ana maria',
      "pandas' index":
        ',source,target,weight\n0,José,007,1.5\n1,007,"Smith, J",1234.25\n2,ana maria,José,-3',
      "names with a suffix": `Source ID,target_id,Value\n${BODY}`,
    }),
  )("%s", async (_, content) => {
    const bytes = Buffer.from(content);
    expect((await read(bytes)).pairs).toEqual(PAIRS);
    expect((await read(inChunks(bytes, 1))).pairs).toEqual(PAIRS);
  });
});

test("the report says how the file was read", async () => {
  const text = "Trips\nfrom;to;count;driver\nA;Bé;2,5;x\n";
  expect((await read(gzipSync(Buffer.from(text, "latin1")))).report).toMatchObject({
    format: "csv",
    gzip: true,
    encoding: "windows-1252",
    separator: ";",
    headerLine: 2,
    columns: { tail: "from", head: "to", weight: "count" },
    ignoredColumns: ["driver"],
    rows: 1,
    edges: 1,
  });
});

test.each([
  ["keys stay text", 'tail,head\n007,65e1337962\n"5,6",1.0', {}, ["007>65e1337962", "5,6>1.0"]],
  ["columns by position", "a,b,c\n1,x,y\n", { tail: 3, head: "2", weight: "A" }, ["y>x 1"]],
  ["no weights", "tail,head,value\na,b,x", { weight: "none" }, ["a>b"]],
  ["prefixes", "1,1,2", { tailPrefix: "u:", headPrefix: "m:" }, ["u:1>m:1 2"]],
  ["a default label", "tail,head,type\na,b,x\nb,c,", { label: "y" }, ["a>b x", "b>c y"]],
  ["both ways, and a loop once", "1 2\n3 3", { undirected: true }, ["1>2", "2>1", "3>3"]],
  ["composed accents", "tail,head\ne\u0301,é", { normalize: true }, ["é>é"]],
  ["Gephi", "Source,Target,Type\na,b,Undirected\nb,c,Directed", {}, ["a>b", "b>a", "b>c"]],
  ["SNAP", "# Nodes: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t0\n", {}, ["0>1", "1>0"]],
  ["KONECT", "% sym unweighted\n% 1 2 2\n1 2\n", {}, ["1>2", "2>1"]],
  [
    "Matrix Market",
    "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 .5\n",
    {},
    ["1>2 0.5"],
  ],
  ["NetworkX", "a b {'weight': 2.5, 'c': 'x y'}\nb c {}\n", {}, ["a>b 2.5", "b>c"]],
  ["a quote in a tab-separated key", 'tail\thead\n"Weird" Al\t5" disk', {}, ['"Weird" Al>5" disk']],
  ["a first row like the others", "user1,user2\nuser3,user4", {}, ["user1>user2", "user3>user4"]],
])("%s", async (_, text, options, pairs) => {
  expect((await read(text, options)).pairs).toEqual(pairs);
});

test("a list of vertices keeps quantities as numbers, and codes as text", async () => {
  const { vertices, report } = await read("id,zip,age\n007,02134,41\nb,10001,n/a\nc,,7.5\n");
  expect(report.notes).toEqual(['"age" holds numbers, but cells such as "n/a" stay text.']);
  expect(vertices).toEqual([
    { key: "007", value: { zip: "02134", age: 41 } },
    { key: "b", value: { zip: "10001", age: "n/a" } },
    { key: "c", value: { age: 7.5 } },
  ]);
});

test.each([
  ["2099-01-31T09:30:00Z", {}],
  ["2099-01-31 10:30+01:00", {}],
  ["2099/01/31 09:30", {}],
  ["31/01/2099 09:30", {}],
  ["1/31/2099 9:30 AM", {}],
  ["31.01.2099 09:30:00", {}],
  ["31-Jan-2099 09:30", {}],
  ["January 31, 2099 9:30 am", {}],
  ["Sat, 31 Jan 2099 09:30:00 GMT", {}],
  ["4073535000", {}],
  ["4073535000000", {}],
  ["4073535000000000000", {}],
  ["72716.39583333333", { dates: "spreadsheet" }],
])("the date %s", async (date, options) => {
  const { edges } = await read(`tail,head,expires\na,b,"${date}"`, options);
  expect(edges[0].expiresAt).toBe(Date.UTC(2099, 0, 31, 9, 30));
});

test("a later date settles the order of day and month", async () => {
  const { edges } = await read("tail,head,expires\na,b,01/02/2099\na,c,13/02/2099");
  expect(edges[0].expiresAt).toBe(Date.UTC(2099, 1, 1));
});

test("a TTL is seconds or a duration, and the option fills the gaps", async () => {
  const { edges } = await read("tail,head,ttl\na,b,90\na,c,2h\na,d,never\na,e,", { ttl: "1s" });
  expect(edges.map(({ ttlMs }) => ttlMs)).toEqual([90_000, 7_200_000, Infinity, 1000]);
});

test.each([
  ["tail,head,weight\na,b,\n", "The weight is missing, and taken as 1, in 1 row"],
  ["tail,head,expires\na,b,2001-01-01", "already expired: 1 row"],
  ['tail,head\n"a,b\nc",d\n', 'At line 2, "a,b\\nc" spans lines'],
  ["tail,head\n1,2.0", '"2.0" is text'],
  ["tail,head\n1,1.23457E+17", "a spreadsheet has rounded"],
  ["tail,head\na,b\n#c,d", 'At line 3, "#c" is read as a key'],
  ["id,age\na,1\nTotal,1", "if it is a sum"],
  ["tail,head\ne\u0301,b", "--normalize"],
  ["", "The file is empty"],
])("what may be an accident is pointed out: %j", async (text, note) => {
  expect((await read(text)).notes).toContain(note);
});
