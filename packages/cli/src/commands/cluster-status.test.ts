import { expect, test } from "vitest";
import { compareDigests } from "./cluster-status.js";

/** Each member is "name version digest". Gives the notes. */
function compare(...lines) {
  const members = lines.map((line) => {
    const [name, version, digest] = line.split(" ");
    return { name, version, digest };
  });
  const notes = [];
  compareDigests({ members, digestSequence: 7 }, (note) => notes.push(note));
  return notes;
}

test("equal digests pass in silence", () => {
  expect(compare("a 1 x", "b 1 x", "c 1 x")).toEqual([]);
});

test("digests that differ fail, and name the sides", () => {
  expect(() => compare("a 1 x", "b 1 y", "c 1 x", "d 2 z")).toThrow(
    'differs at sequence 7: "a", "c" against "b"',
  );
});

test("what cannot be compared is noted, and nothing to compare is a failure", () => {
  expect(compare("a 1 x", "b 2 y", "c 1")).toEqual([
    'No digest came from "c"',
    "Digests are compared only between members of one version",
  ]);
  expect(() => compare("a 1")).toThrow("no member gave a digest");
});
