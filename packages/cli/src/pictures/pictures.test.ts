import { instance } from "@viz-js/viz";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { visible } from "../output/escape.js";
import { awkwardKey, obeyedCharacters } from "../test-support/awkward-text.js";
import { drawDot } from "./dot.js";
import { drawMermaid } from "./mermaid.js";
import { verticesOf } from "./picture.js";
import { MAX_SVG_ELEMENTS, drawSvg } from "./svg.js";
import { drawTree } from "./tree.js";

const edge = (tail, head, weight = 1, label?) => ({ tail, head, weight, label });
const chain = (length) => Array.from({ length }, (_, at) => edge(`v${at}`, `v${at + 1}`));

const pictures = fc.uniqueArray(awkwardKey, { minLength: 1, maxLength: 6 }).chain((keys) => {
  const key = fc.constantFrom(...keys);
  const label = fc.option(awkwardKey, { nil: undefined });
  const weight = fc.double({ noNaN: true });
  return fc.record({
    edges: fc.array(fc.record({ tail: key, head: key, weight, label })),
    seeds: fc.subarray(keys),
    vertices: fc.constant(keys),
    undirected: fc.boolean(),
  });
});

describe("a tree", () => {
  it("opens each vertex once, nearest to the seed", () => {
    const edges = [edge("a", "b"), edge("a", "c", 3), edge("b", "c"), edge("c", "d", 0.25, "x")];
    expect(drawTree({ edges: [...edges, edge("e", "a")], seeds: ["a"] }).split("\n")).toEqual([
      "a",
      "├─→ b (1)",
      "│   └─→ c (1) …",
      "├─→ c (3)",
      "│   └─→ d (x 0.25)",
      "└─← e (1)",
    ]);
  });

  it("has one line for each edge, and shows every vertex", () => {
    fc.assert(
      fc.property(pictures, (picture) => {
        const text = drawTree(picture);
        expect(text.match(/^[│ ]*[├└]─/gm) ?? []).toHaveLength(picture.edges.length);
        for (const key of verticesOf(picture)) expect(text).toContain(visible(key));
        expect(obeyedCharacters(text)).toEqual([]);
      }),
      { numRuns: 300 },
    );
  });

  it("draws a long chain in linear space", () => {
    expect(drawTree({ edges: chain(20_000) }).length).toBeLessThan(20_000 * 200);
  });
});

describe("DOT and SVG", () => {
  it("make the seed stand out, and heavier edges wider", async () => {
    const dot = drawDot({ edges: [edge("a", "b", 1), edge("a", "c", 9)], seeds: ["a"] });
    const { objects, edges } = (await instance()).renderJSON(dot);
    const [a, b, c] = objects.map(({ fillcolor }) => fillcolor);
    expect([a === b, b === c]).toEqual([false, true]);
    expect(Number(edges[1].penwidth)).toBeGreaterThan(3 * Number(edges[0].penwidth));
  });

  it("show any key as its text, in well-formed XML of shapes alone", async () => {
    await fc.assert(
      fc.asyncProperty(pictures, async (picture) => {
        const tags = new Set();
        const texts = [];
        const parser = new SaxesParser();
        parser.on("opentag", ({ name }) => tags.add(name));
        parser.on("text", (text) => texts.push(text.replaceAll("\u00a0", " ")));
        parser.write(await drawSvg(picture)).close();
        expect(["svg", "g", "title", "polygon", "path", "text"]).toEqual(
          expect.arrayContaining([...tags]),
        );
        for (const key of verticesOf(picture).map(visible)) {
          if (key.length <= 40) expect(texts).toContain(key.replaceAll("\u00a0", " "));
        }
      }),
      { numRuns: 60 },
    );
  });

  it("lay a tangle out by force, and a tree by rank from its seed", async () => {
    const viz = await instance();
    const keys = [..."abcdefgh"];
    const tangle = keys.flatMap((tail) => keys.map((head) => edge(tail, head)));
    expect(viz.renderJSON(drawDot({ edges: tangle })).layout).toBe("neato");

    const edges = [edge("b", "a"), edge("c", "b")];
    const { objects } = viz.renderJSON(drawDot({ edges, seeds: ["a"], undirected: true }));
    objects.sort((one, other) => parseFloat(one.pos) - parseFloat(other.pos));
    expect(objects.map(({ name }) => name)).toEqual(["a", "b", "c"]);
  });

  it("refuse an SVG that is too large, and say what to do", async () => {
    await expect(drawSvg({ edges: chain(MAX_SVG_ELEMENTS) })).rejects.toThrow("--output dot");
  });
});

it("lets no key be read as Mermaid's syntax", () => {
  const label = String.raw`"(?:#\d+;|[^"#<>&%|;\x60\\\n])*"`;
  const statement = new RegExp(
    String.raw`^(v\d+\(${label}\)(:::seed)?|v\d+ --[->]\|${label}\| v\d+|linkStyle [\d,]+ stroke-width:\dpx)$`,
  );
  fc.assert(
    fc.property(pictures, (picture) => {
      const lines = drawMermaid(picture).split("\n  ").slice(1, -1);
      expect(lines.filter((line) => !statement.test(line))).toEqual([]);
    }),
    { numRuns: 300 },
  );
});
