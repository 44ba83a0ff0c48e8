import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { MAX_ROW_LENGTH } from "../limits.js";
import { read, readSkipping } from "../test-support/read.js";

describe("an ambiguous file names the flag that settles it", () => {
  test.each([
    ['tail,head,weight\na,b,"1,234"', "--decimal", { decimal: "," }, ["a>b 1.234"]],
    ["tail;head;weight\na;b;1.234", "--decimal", { decimal: "," }, ["a>b 1234"]],
    ["tail,head,expires\na,b,01/02/2099", "--dates dmy or --dates mdy", { dates: "mdy" }, ["a>b"]],
    ["tail,head,expires\na,b,72716", "--dates spreadsheet", { dates: "spreadsheet" }, ["a>b"]],
    ["ann,bob\ncy,dan", "--header or --no-header", { header: false }, ["ann>bob", "cy>dan"]],
    ["user1,user2\nann,bob", "--header", { header: true, tail: 1, head: 2 }, ["ann>bob"]],
    ["Friends, 2024\nsource,target\na,b", "--header", { header: true }, ["a>b"]],
    ["from,to,3\na,b,1", "--no-header", { header: false }, ["from>to 3", "a>b 1"]],
    ["user,film\n1,2", "--tail and --head", { tail: "user", head: "film" }, ["1>2"]],
    ["from,to,count,rating\na,b,1,2", "--weight", { weight: "rating" }, ["a>b 2"]],
    ["1,2,1289241912", "--weight 3 or --time 3", { time: 3 }, ["1>2"]],
    ["1,2,knows", "--label-column 3", { labelColumn: 3 }, ["1>2 knows"]],
    ["1 0.25\n2 0.75", "--key 1 and --value 2", { key: 1, value: 2 }, []],
  ])("%j", async (text, advice, options, pairs) => {
    await expect(read(text)).rejects.toThrow(advice);
    expect((await read(text, options)).pairs).toEqual(pairs);
  });

  test("an encoding that is not Western", async () => {
    const bytes = Buffer.from("tail,head\n\xcc\xee\xf1\xea\xe2\xe0,b", "latin1");
    await expect(read(bytes)).rejects.toThrow("--encoding");
    expect((await read(bytes, { encoding: "windows-1251" })).pairs).toEqual(["Москва>b"]);
  });
});

test.each([
  ["a workbook", Buffer.from("PK\x03\x04rest"), {}, "save the sheet as CSV"],
  ["gzip cut short", gzipSync("a,b,1\n".repeat(99)).subarray(0, -9), {}, "damaged or cut short"],
  ["GML", "graph [\n  node [\n    id 1\n  ]\n]", {}, "the file is GML"],
  ["Pajek", "*Vertices 2\n*Edges\n1 2\n", {}, "the file is Pajek"],
  ["a column that is not there", "tail,head\na,b", { weight: "w" }, "--weight w names no column"],
  ["position 0", "1,2,3", { weight: 0 }, "--weight 0 names no column"],
  ["an endless row", `1,2\n${"x".repeat(MAX_ROW_LENGTH + 1)}`, {}, "line 2 is longer than 16 MiB"],
])("%s is refused", async (_, content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

test("each bad row has its line, column and reason, and costs no other row", async () => {
  const { bad, pairs, report } = await readSkipping(
    [
      "tail,head,weight,ttl",
      '"two\nlines",b,1,',
      "a,,1,",
      "a,b,heavy,",
      "a,b,1e999,",
      "a,b,1,-5",
      "a,b",
      "a,b,1,5,6",
      '"a,b,1,',
      `${"k".repeat(5000)},b,1,`,
      "y,z,2,",
    ].join("\r\n"),
  );
  expect(bad.map(({ message }) => message)).toEqual([
    'line 4, column "head": the head is empty',
    'line 5, column "weight": "heavy" is not a finite number',
    'line 6, column "weight": "1e999" is not a finite number',
    'line 7, column "ttl": the TTL must be above 0, or "never", not "-5"',
    "line 8: the row has 2 cells, and the table 4 columns",
    "line 9: the row has 5 cells, and the table 4 columns",
    "line 10, column 1: a quote is never closed",
    expect.stringMatching(/^line 11, column "tail": .* too long/),
  ]);
  expect(pairs).toEqual(["two\nlines>b 1", "y>z 2"]);
  expect(report).toMatchObject({ rows: 10, badRows: 8, edges: 2 });
});

test("a quote that a large file never closes costs one row", async () => {
  const row = `a,b,${"x".repeat(4000)}\n`;
  const count = Math.ceil(MAX_ROW_LENGTH / row.length) + 50;
  const { bad, edges } = await readSkipping(
    `tail,head,note\n${row.repeat(20)}"${row.repeat(count)}`,
  );
  expect(bad).toMatchObject([{ line: 22, reason: "a quote is never closed" }]);
  expect(edges).toHaveLength(20 + count - 1);
});

test("the decimal mark cannot change far down a file", async () => {
  const { bad } = await readSkipping(`${"a\tb\t1.5\n".repeat(9000)}a\tb\t2,5\n`);
  expect(bad).toMatchObject([{ line: 9001, reason: expect.stringContaining("--decimal") }]);
});

test("a header that was sorted below the data takes no rows with it", async () => {
  const { bad, pairs } = await readSkipping("a,b,1\nb,c,2\nsource,target,weight\nz,a,3\n");
  expect(pairs).toEqual(["a>b 1", "b>c 2", "z>a 3"]);
  expect(bad).toMatchObject([{ line: 3 }]);
});
