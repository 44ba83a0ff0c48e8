import { expect, test } from "vitest";
import { figureOf } from "./figure.js";
import { boundsOf, framing } from "./framing.js";
import { markAt } from "./mark-at.js";
import { curveOf, pointOn, spotOf } from "./view.js";

const places = new Map([
  ["a", { x: -80, y: 10 }],
  ["b", { x: 120, y: 70 }],
  ["c", { x: 0, y: 300 }],
]);
const edges = ["ab", "abx", "ba", "bax", "bc", "bcx", "bcy", "ca", "aa", "aax"].map(
  ([tail, head, label = ""]) => ({ tail, head, label, weight: 1 }),
);
const vertices = [...places.keys()].map((key, depth) => ({ key, depth }));

test.each([
  ["web", { width: 900, height: 700 }],
  ["web", { width: 300, height: 300 }],
  ["columns", { width: 900, height: 700 }],
])("in a %s on %j, each vertex, parallel edge and loop can be pointed at", (arrangement, sheet) => {
  const figure = figureOf({ subject: "", arrangement, vertices, edges }, places, false);
  const view = framing(boundsOf(figure.dots), sheet, [0.02, 8]);
  const spots = [
    ...figure.dots.map((dot) => spotOf(dot, view)),
    ...figure.lines.map((line) => pointOn(curveOf(line, view), 0.5)),
  ];
  expect(spots.map((spot) => markAt(figure, view, spot)?.id)).toEqual(
    [...figure.dots, ...figure.lines].map(({ id }) => id),
  );
  expect(spots.filter(({ x, y }) => x < 0 || y < 0 || x > sheet.width || y > sheet.height)).toEqual(
    [],
  );
  expect(markAt(figure, view, { x: 1, y: sheet.height - 1 })).toBeUndefined();
});
