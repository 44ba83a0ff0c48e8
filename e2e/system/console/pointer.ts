import { expect, test } from "vitest";
import { edgesOf } from "../../behaviour/answers.js";
import { drawn, eventually, expectDrawn, openConsole, spotOf, textOf } from "./open-console.js";

/** The name of the theme's colour that the canvas has at a spot of the page. */
const toneAt = (page, spot) => () =>
  page.evaluate(([x, y]) => {
    const canvas = globalThis.document.querySelector("canvas");
    const { left, top } = canvas.getBoundingClientRect();
    const pixel = canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data;
    const hex = [...pixel.slice(0, 3)].map((part) => part.toString(16).padStart(2, "0")).join("");
    const style = globalThis.getComputedStyle(canvas);
    const tones = ["stage", "glow", "kind-0", "edge"];
    return tones.find((name) => style.getPropertyValue(`--${name}`).trim() === `#${hex}`);
  }, spot);

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

const near = (spot) => spot.map((value) => expect.closeTo(value, -0.5));

test("vertices and edges are painted in the theme's colours, and an edge can be clicked", async () => {
  const { page, visit } = await openConsole(edgesOf("a>b 9 likes, a>c 1"));
  await visit("explore", { key: "a" });
  const [a, b] = [await spotOf(page, "a"), await spotOf(page, "b")];
  const middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await eventually(() => page.locator("html").getAttribute("data-theme")).toBe(colorScheme);
    await eventually(toneAt(page, a)).toBe("glow");
    await eventually(toneAt(page, b)).toBe("kind-0");
    await eventually(toneAt(page, middle)).toBe("edge");
  }
  await page.mouse.click(...middle);
  await eventually(textOf(page, "complementary")).toMatch(/^Edge[^]*likes/);
  await expectDrawn(page, { lit: ["a>b"] });
  await page.mouse.click(330, 90);
  await page.getByRole("complementary").waitFor({ state: "detached" });
});

test("a drag moves a vertex or the picture and picks nothing, and the wheel zooms", async () => {
  const { db, page, visit } = await openConsole(edgesOf("a>b"));
  await visit("explore", { key: "a" });
  const [a, b] = [await spotOf(page, "a"), await spotOf(page, "b")];
  await drag(page, b, [500, 200]);
  await eventually(toneAt(page, [500, 200])).toBe("kind-0");
  expect(await toneAt(page, b)()).toBe("stage");

  await db.addEdge("a", "c");
  await expectDrawn(page, { keys: ["a", "b", "c"] });
  await drag(page, [330, 90], [360, 130]);
  expect(await spotOf(page, "a")).toEqual(near([a[0] + 30, a[1] + 40]));
  expect(await spotOf(page, "b")).toEqual(near([530, 240]));
  expect(page.url()).not.toContain("pick");

  await page.mouse.move(530, 240);
  await page.mouse.wheel(0, -2000);
  await eventually(async () => (await spotOf(page, "a"))[0]).toBeGreaterThan(1280);
  const isInView = ([, [x, y]]) => x > 300 && x < 1280 && y > 50 && y < 720;
  await page.getByRole("region", { name: "Query" }).getByText("a", { exact: true }).click();
  await eventually(async () => isInView(["a", await spotOf(page, "a")])).toBe(true);
  await page.getByRole("button", { name: "Show all" }).click();
  await eventually(async () => (await drawn(page)).spots.every(isInView)).toBe(true);
});
