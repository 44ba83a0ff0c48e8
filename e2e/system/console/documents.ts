import { expect, test } from "vitest";
import { eventually, expectDrawn, openConsole, textOf } from "./open-console.js";

const MARKUP = "<img src=x onerror=alert(1)>";

test("documents are filtered, sorted, paged and followed into the graph", async () => {
  const { server, page, visit } = await openConsole();
  async function call(method, request) {
    const response = await fetch(`${server.url}/api.DatabaseService/${method}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(request),
    });
    expect(response.status).toBe(200);
  }
  const ids = () => page.getByRole("rowheader").allInnerTexts();
  const filterBy = async (expression) => {
    await page.getByLabel("CEL filter").fill(expression);
    await page.keyboard.press("Enter");
  };
  await visit("documents");
  await eventually(textOf(page, "status")).toContain("There are no documents");

  const docs = Array.from({ length: 60 }, (_, i) => ({
    ref: { gtype: "shop:item", gid: `p${10 + i}` },
    attributes: { price: i, [MARKUP]: MARKUP },
  }));
  await call("PutDocs", { docs });
  await call("CreateConnection", {
    ref: { gtype: "fits" },
    from: docs[59].ref,
    to: docs[0].ref,
    directed: true,
  });
  await page.getByRole("button", { name: "shop:item", exact: true }).click();
  await eventually(ids).toEqual(docs.slice(0, 50).map(({ ref }) => ref.gid));
  await page.getByRole("button", { name: "Next page" }).click();
  await eventually(ids).toEqual(docs.slice(50).map(({ ref }) => ref.gid));

  await filterBy("this.attributes.price >");
  await eventually(textOf(page, "alert")).toContain("expression");
  await filterBy("this.attributes.price > 56");
  await eventually(ids).toEqual(["p67", "p68", "p69"]);
  for (const order of ["ascending", "descending"]) {
    await page.getByRole("button", { name: "price" }).click();
    await page.locator(`[aria-sort=${order}]`, { hasText: "price" }).waitFor();
  }
  await page.getByRole("button", { name: "p69" }).press("Enter");
  await page.reload();
  await eventually(ids).toEqual(["p69", "p68", "p67"]);
  await eventually(textOf(page, "complementary")).toContain(`"${MARKUP}": "${MARKUP}"`);
  expect(await page.locator("main img").count()).toBe(0);

  await page.getByRole("link", { name: "Explore its connections" }).click();
  await page.getByLabel("Where").fill("this.value.price < 5");
  await page.keyboard.press("Enter");
  await expectDrawn(page, { edges: ["shop%3Aitem:p69>shop%3Aitem:p10"] });
});
