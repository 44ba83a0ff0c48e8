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

/** What is on the canvas, which Cytoscape leaves within reach of its container. */
export function drawn(page) {
  return page.evaluate(() => {
    const container = globalThis.document.querySelector(".canvas");
    const cy = container?._cyreg.cy;
    const { left, top } = container?.getBoundingClientRect() ?? {};
    const nodes = cy?.nodes().toArray() ?? [];
    const edges = cy?.edges().toArray() ?? [];
    const keyOf = (node) => node.data("item")[0];
    const nameOf = (edge) => edge.data("item").slice(0, 2).join(">");
    const onScreen = ({ x, y }) => [left + x, top + y];
    return {
      keys: nodes.map(keyOf).sort(),
      edges: edges.map(nameOf).sort(),
      lit: edges
        .filter((edge) => edge.hasClass("lit"))
        .map(nameOf)
        .sort(),
      widths: Object.fromEntries(edges.map((edge) => [nameOf(edge), edge.width()])),
      captions: nodes.map((node) => node.style("label")),
      places: nodes.map((node) => [keyOf(node), node.position()]),
      spots: nodes.map((node) => [keyOf(node), onScreen(node.renderedPosition())]),
    };
  });
}

export const expectDrawn = (page, expected) =>
  eventually(() => drawn(page)).toMatchObject(expected);

export async function clickVertex(page, key) {
  await eventually(async () => (await drawn(page)).keys).toContain(key);
  await page.mouse.click(...new Map((await drawn(page)).spots).get(key));
}

export const textOf = (page, role, name) => () => page.getByRole(role, { name }).innerText();
