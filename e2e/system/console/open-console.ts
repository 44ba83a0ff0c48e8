import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../browser.js";

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** Polls until the assertion that follows holds. The timeout only catches a hang. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/**
 * A fresh server with these edges, and a page for its console. The test fails if the page throws,
 * breaks its content security policy, opens a dialog or asks any host but `otherOrigins` for anything.
 */
export async function openConsole(edges = [], options = {}, otherOrigins = []) {
  const server = await createServer({ port: 0, ...options });
  const db = connect(server.url, { token: options.adminTokens?.[0] });
  const context = await browser.newContext({ reducedMotion: "reduce" });
  context.setDefaultTimeout(60_000);
  const faults = [];
  onTestFinished(async () => {
    await context.close();
    await db.close();
    await server.close();
    expect(faults).toEqual([]);
  });
  await db.addEdges(edges);

  await context.exposeFunction("reportViolation", (directive) => faults.push(directive));
  await context.addInitScript(() => {
    globalThis.addEventListener("securitypolicyviolation", (event) =>
      globalThis.reportViolation(`${event.violatedDirective} ${event.blockedURI}`),
    );
  });
  context.on("weberror", (failure) => faults.push(failure.error().stack));
  context.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`));
  context.on("request", (request) => {
    const { origin } = new URL(request.url());
    if (![server.url, ...otherOrigins].includes(origin)) faults.push(request.url());
  });

  const page = await context.newPage();
  const visit = (view, settings = {}) =>
    page.goto(`${server.url}/#/${view}?${new URLSearchParams(settings)}`);
  return { server, db, page, visit };
}

/** What is on the canvas, which the drawing leaves within reach of its container. */
export function drawn(page) {
  return page.evaluate(() => {
    const container = globalThis.document.querySelector(".canvas");
    const { figure, emphasis, camera } = container?.drawing ?? {};
    const { left, top } = container?.getBoundingClientRect() ?? {};
    const { dots = [], lines = [] } = figure ?? {};
    const keyOf = ({ item }) => item[0];
    const nameOf = ({ item }) => item.slice(0, 2).join(">");
    const view = camera?.view;
    const onScreen = ({ x, y }) => [left + x * view.k + view.x, top + y * view.k + view.y];
    return {
      keys: dots.map(keyOf).sort(),
      edges: lines.map(nameOf).sort(),
      lit: lines
        .filter((line) => emphasis.lit.has(line))
        .map(nameOf)
        .sort(),
      widths: Object.fromEntries(lines.map((line) => [nameOf(line), line.width])),
      captions: dots.map(({ caption }) => caption),
      places: dots.map((dot) => [keyOf(dot), { x: dot.x, y: dot.y }]),
      spots: dots.map((dot) => [keyOf(dot), onScreen(dot)]),
    };
  });
}

export const expectDrawn = (page, expected) =>
  eventually(() => drawn(page)).toMatchObject(expected);

export async function spotOf(page, key) {
  await eventually(async () => (await drawn(page)).keys).toContain(key);
  return new Map((await drawn(page)).spots).get(key);
}

export const clickVertex = async (page, key) => page.mouse.click(...(await spotOf(page, key)));

export const textOf = (page, role, name) => () => page.getByRole(role, { name }).innerText();
