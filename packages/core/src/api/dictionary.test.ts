import { expect, test } from "vitest";
import { Dictionary } from "./dictionary.js";

test.each([0, 5000, 1e9])("texts are numbered by their first use, with %i expected", (expected) => {
  const dictionary = new Dictionary(expected);
  const numbers = Array.from({ length: 15_000 }, (_, at) => at % 5000);
  expect(numbers.map((number) => dictionary.positionOf("key", `k${number}`))).toEqual(numbers);
  expect(dictionary.entries).toEqual(numbers.slice(0, 5000).map((number) => `k${number}`));
});

test.each([
  [7, "tail must be a string"],
  [undefined, "tail must be a string"],
  ["\ud800", "tail must be well-formed"],
])("%j is refused", (value, problem) => {
  expect(() => new Dictionary(1).positionOf("tail", value)).toThrow(problem);
});
