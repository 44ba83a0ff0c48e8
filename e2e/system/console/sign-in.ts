import { expect, onTestFinished, test } from "vitest";
import { edgesOf } from "../../behaviour/answers.js";
import { ROOT_EMAIL, startProvider } from "../../support/openid-provider.js";
import { eventually, expectDrawn, openConsole, textOf } from "./open-console.js";

test("a token signs in, stays out of the address, and signs out", async () => {
  const [reader, admin] = ["r", "a"].map((letter) => letter.repeat(32));
  const { page, visit } = await openConsole(edgesOf("a>b"), {
    readTokens: [reader],
    adminTokens: [admin],
  });
  const submit = async (token) => {
    await page.getByLabel("Token").fill(token);
    await page.keyboard.press("Enter");
  };
  await visit("explore", { key: "a" });
  await submit("wrong");
  await eventually(textOf(page, "alert")).toBe("The token is not valid.");
  await submit(` ${reader} `);
  await expectDrawn(page, { edges: ["a>b"] });
  await page.reload();
  await expectDrawn(page, { edges: ["a>b"] });
  expect(page.url()).not.toContain(reader);

  await page.getByRole("button", { name: "Sign out" }).click();
  await page.getByLabel("Token").waitFor();
  expect(await page.evaluate(() => globalThis.sessionStorage.length)).toBe(0);
});

async function withProvider(options = {}) {
  const provider = await startProvider({ redirectUris: ["http://127.0.0.1/"] });
  onTestFinished(() => provider.close());
  const settings = { ...provider.serverOptions, adminTokens: ["a".repeat(32)], ...options };
  const opened = await openConsole(edgesOf("a>b"), settings, [provider.issuer]);
  async function signInAs(email) {
    await opened.page.getByRole("button", { name: "Continue with" }).click();
    await opened.page.getByLabel("Email").fill(email);
    await opened.page.keyboard.press("Enter");
  }
  await opened.visit("explore", { key: "a" });
  return { ...opened, provider, signInAs };
}

test.each([
  ["an ID token", {}],
  ["an access token", { openIdAudiences: ["https://lantern.example/"] }],
])("a provider signs in with %s, and the view is kept", async (_, options) => {
  const { server, page, signInAs } = await withProvider(options);
  await signInAs(ROOT_EMAIL);
  await page.waitForURL(`${server.url}/#/explore?key=a`);
  await expectDrawn(page, { edges: ["a>b"] });
});

test("a sign-in that is declined, unasked for or not enough says so", async () => {
  const { server, page, provider, signInAs } = await withProvider();
  await signInAs("");
  await eventually(textOf(page, "alert")).toBe("The sign-in failed: access_denied.");

  await page.getByRole("button", { name: "Continue with" }).click();
  await page.getByLabel("Email").waitFor();
  await page.goto(`${server.url}/?code=stray&state=other`);
  await eventually(textOf(page, "alert")).toContain("did not start in this tab");
  expect(provider.requests).not.toContain("/token");

  await signInAs("ada@example.com");
  await eventually(textOf(page, "alert")).toContain("You may not read this");
});
