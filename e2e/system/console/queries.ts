import { test } from "vitest";
import { edgesOf } from "../../behaviour/answers.js";
import { eventually, expectDrawn, openConsole, textOf } from "./open-console.js";

test("a recommendation lights up the paths that explain it", async () => {
  const { db, page, visit } = await openConsole(
    edgesOf("me>x, me>y, al>x, al>p, bo>y, bo>p, cy>y, cy>q"),
  );
  await db.putVertex("q", { title: "Quiet Film" });
  await visit("recommend", { key: "me" });
  await eventually(textOf(page, "list", "Recommendations")).toMatch(/^p\s[^]*q\s*Quiet Film/);
  await expectDrawn(page, { lit: ["al>p", "al>x", "bo>p", "bo>y", "me>x", "me>y"] });
  await page.getByRole("button", { name: "Quiet Film" }).click();
  await page.reload();
  await expectDrawn(page, { lit: ["cy>q", "cy>y", "me>y"] });
  await eventually(textOf(page, "region", "Why")).toMatch(/me → y ← cy → Quiet Film\s+100%/);

  await page.getByLabel("Prefix").fill("z");
  await page.keyboard.press("Enter");
  await eventually(textOf(page, "status")).toContain("Nothing to recommend");
});

test("paths and cycles are listed, and the chosen one is lit", async () => {
  const { db, page, visit } = await openConsole(edgesOf("a>b 5, b>d 5, a>c 1, c>b 1"));
  await visit("paths", { key: "a", to: "d" });
  await expectDrawn(page, { lit: ["a>b", "b>d"] });
  await page.getByRole("button", { name: "a → c → b → d" }).click();
  await expectDrawn(page, { lit: ["a>c", "b>d", "c>b"] });
  await page.getByLabel("Min weight").fill("2");
  await page.keyboard.press("Enter");
  await expectDrawn(page, { edges: ["a>b", "b>d"] });

  await page.getByRole("radio", { name: "Cycles" }).check();
  await eventually(textOf(page, "status")).toBe("No cycles within 4 hops.");
  await db.addEdge("d", "a", { weight: 9 });
  await expectDrawn(page, { lit: ["a>b", "b>d", "d>a"] });

  await page.getByLabel("Min weight").fill("heavy");
  await page.keyboard.press("Enter");
  await eventually(textOf(page, "alert")).toContain("minWeight");
  await visit("paths", { key: "a", to: "nowhere" });
  await eventually(textOf(page, "status")).toContain("does not exist");
});
