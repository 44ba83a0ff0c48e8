// `npm start`: sets the checkout up, serves the US flight routes, and opens the shell on them.
// The server and the shell share this one process, so however it ends, nothing is left running.
import "./setup.js";
import { createReadStream } from "node:fs";
import { parseArgs } from "node:util";

// These exist only once setup has run.
const { connect } = await import("@lantern/client");
const { importRows, readRows } = await import("@lantern/core/formats");
const { createServer } = await import("@lantern/server");
const { main: lantern } = await import("../packages/cli/dist/main.js");

const DEFAULT_PORT = 6380;
const PARENT_CHECK_MS = 1000;
const FIRST_QUERY = "illuminate neighbor SFO 2 3 false --output tree";
const SUGGESTIONS = [
  "get vertex SFO",
  "illuminate spt_relevance BOS 3 3 true --save routes.svg",
  "analyze pagerank --weighted --limit 5",
];

function wantedPort() {
  try {
    const { values } = parseArgs({ options: { port: { type: "string", short: "p" } } });
    const text = values.port ?? (process.env.LANTERN_PORT || String(DEFAULT_PORT));
    if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
    throw new Error(`the port must be a whole number up to 65535, not ${JSON.stringify(text)}`);
  } catch (error) {
    console.error(`error: ${error.message}\nusage: npm start [-- --port <n>]`);
    process.exit(2);
  }
}

/** Whatever has the port is left alone: the sample must never land in someone's real server. */
async function listen(port) {
  try {
    return await createServer({ port, logLevel: "error" });
  } catch (error) {
    if (error.cause?.code !== "EADDRINUSE") throw error;
    const server = await createServer({ port: 0, logLevel: "error" });
    console.log(`Port ${port} is in use, so this server takes port ${server.port}.`);
    return server;
  }
}

function sampleRows(fileName, options) {
  return readRows(createReadStream(`node_modules/vega-datasets/data/${fileName}`), options);
}

/** A route weighs its number of flights. An airport's value is its name, city and position. */
async function loadFlights(db) {
  await importRows(db, sampleRows("flights-airport.csv"));
  for await (const { vertices } of sampleRows("airports.csv", { key: "iata" })) {
    const served = await db.getVertices(vertices.map(({ key }) => key));
    await db.putVertices(vertices.filter((_, index) => served[index]));
  }
  return db.stats();
}

/** npm passes a signal only to the shell that it runs this in, which may die without telling us. */
function exitWithParent() {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.exit(), PARENT_CHECK_MS).unref();
}

exitWithParent();
const server = await listen(wantedPort());
// Settings for some other server, such as its token or TLS, must not reach the shell.
for (const name of Object.keys(process.env)) {
  if (name.startsWith("LANTERN_") && name !== "LANTERN_HISTORY") delete process.env[name];
}
const address = ["--host", server.host, "--port", String(server.port)];

const db = connect(server.url);
const { vertices, edges } = await loadFlights(db).finally(() => db.close());
console.log(`
Lantern is serving at ${server.url}, in memory.
See it drawn in the console: ${server.url}/#/explore?key=SFO
It holds ${edges} US flight routes between ${vertices} airports, weighted by their flights in 2008.
These are the three busiest from SFO, and from each airport they reach:

> ${FIRST_QUERY}`);
process.exitCode = await lantern([...address, "--quiet", ...FIRST_QUERY.split(" ")]);

if (process.exitCode !== 0) {
  await server.close();
} else if (process.stdin.isTTY) {
  console.log(`\nTry:\n  ${SUGGESTIONS.join("\n  ")}\n`);
  process.exitCode = await lantern(address);
  await server.close();
} else {
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void server.close());
  const port = server.port === DEFAULT_PORT ? "" : ` --port ${server.port}`;
  console.log(`\nServing until Ctrl-C. For a shell, run "npx lantern${port}" in this folder.`);
}
