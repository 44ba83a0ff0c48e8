import { expect, it } from "vitest";
import { complete } from "./complete.js";

const KEYS = ["New York", "SFO", "SJC", "bell\x07"];

async function offered(line, isPartial = false) {
  const findKeys = async (prefix) => ({
    keys: KEYS.filter((key) => key.startsWith(prefix)),
    isPartial,
  });
  return (await complete(line, findKeys))[0];
}

it.each([
  ["illu", ["illuminate "]],
  ["renew ", ["vertex ", "edge "]],
  ["help renew e", ["edge "]],
  ["illuminate spt", ["spt_cost ", "spt_relevance "]],
  ["get edge a S", ["SFO ", "SJC "]],
  ["get vertex Ne", ['"New York" ']],
  ["get vertex 'New ", ["'New York' "]],
  ["get vertex b", ['"bell\\u0007" ']],
  ["edges a --dir", ["--direction "]],
  ["edges a --direction b", ["both "]],
  ["put edge a b ", []],
  ["# get", []],
])("completes %j", async (line, candidates) => {
  expect(await offered(line)).toEqual(candidates);
});

it("does not settle on a key when the server has more", async () => {
  expect(await offered("get vertex SF", true)).toEqual(["SFO ", "SF…"]);
});
