import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { selfSigned } from "../../packages/client/src/test-support/self-signed.js";
import { finished, runLantern, spawnLantern } from "../support/cli.js";
import { ROOT_EMAIL, startProvider } from "../support/openid-provider.js";
import { browse } from "../support/user-agent.js";
import { DOCS, serve } from "./doors.js";

const provider = await startProvider();
afterAll(() => provider.close());

async function setUp(options = {}, variables = {}) {
  const lantern = await serve(provider, options);
  const home = mkdtempSync(join(tmpdir(), "lantern-login-"));
  onTestFinished(() => rmSync(home, { recursive: true }));
  const folder = join(home, "logins");
  const env = { ...variables, LANTERN_LOGINS: folder, LANTERN_PORT: String(lantern.server.port) };
  const file = () => join(folder, readdirSync(folder)[0]);
  const saved = () => JSON.parse(readFileSync(file(), "utf8"));

  /** Runs `lantern login`, and does what it asks of its user. */
  async function logIn(email, flag = "--no-browser", act = (url) => browse(url, { email })) {
    const child = spawnLantern(["login", flag], { env });
    const ending = finished(child);
    const shown = new Promise((resolve) => {
      child.stderr.on(
        "data",
        (text) => /^ {2}http/m.test(text) && resolve(/^ {2}(.*)/m.exec(text)[1]),
      );
    });
    const url = await Promise.race([shown, ending.then(() => undefined)]);
    if (url !== undefined) await act(url, child);
    return ending;
  }
  return {
    ...{ ...lantern, folder, file, saved, logIn },
    run: (line) => runLantern(["-q", ...line.split(" ")], { env }),
    expire: () =>
      writeFileSync(
        file(),
        JSON.stringify({ ...saved(), token: "old", renewAtMs: 0, expiresAtMs: 0 }),
      ),
  };
}

const SUCCESS = { status: 0, stderr: "" };

describe("lantern login", () => {
  test.each([
    ["--no-browser", {}],
    ["--no-browser", { openIdAudiences: ["https://graph.example.com/"] }],
    ["--device", {}],
  ])("%s saves a private login that commands use and renew, on %j", async (flag, options) => {
    const { logIn, run, file, folder, saved, expire, as } = await setUp(options);
    const { status, stderr } = await logIn(ROOT_EMAIL, flag);
    expect([status, stderr]).toEqual([0, expect.stringContaining("Logged in")]);
    expect(stderr).not.toContain(saved().token);
    expect([folder, file()].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
    expect(await run("put vertex a 1")).toMatchObject(SUCCESS);
    expire();
    const token = (await run("token")).stdout.trim();
    expect((await as(token).call(`${DOCS}/Me`)).ref.gid).toBe(ROOT_EMAIL);
  });

  test("renews once for commands that run side by side, past a dead one's lock", async () => {
    const { logIn, run, expire, folder, file } = await setUp();
    await logIn(ROOT_EMAIL);
    expire();
    const lock = `${file()}.lock`;
    mkdirSync(lock);
    utimesSync(lock, 0, 0);
    expect(await run("put edge a b 1")).toMatchObject(SUCCESS);
    expire();
    provider.requests.length = 0;
    const results = await Promise.all([1, 2, 3].map(() => run("put edge a b 1")));
    expect(results).toMatchObject([SUCCESS, SUCCESS, SUCCESS]);
    expect(provider.requests.filter((path) => path === "/token")).toHaveLength(1);
    expect(readdirSync(folder)).toHaveLength(1);
  });

  test("is for one server, and logout removes and revokes it", async () => {
    const { logIn, run, file, folder, expire } = await setUp();
    await logIn(ROOT_EMAIL);
    const other = await serve(provider);
    expect((await run(`-p ${other.server.port} stats`)).stderr).toContain("needs a token");
    expire();
    const [path, copy] = [file(), readFileSync(file())];
    expect(await run("logout")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Logged out.*\n$/),
    });
    expect(readdirSync(folder)).toEqual([]);
    writeFileSync(path, copy);
    expect((await run("stats")).stderr).toMatch(
      /^error: the login has expired.*invalid_grant.*login" again\n$/,
    );
    writeFileSync(path, "{");
    expect((await run("stats")).stderr).toContain("is damaged");
    expect([(await run("logout")).status, readdirSync(folder)]).toEqual([0, []]);
  });

  test("works through mutual TLS, where the certificate alone is then not enough", async () => {
    const folder = mkdtempSync(join(tmpdir(), "lantern-login-tls-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [cert, key] = [join(folder, "cert"), join(folder, "key")];
    const pair = selfSigned("localhost");
    writeFileSync(cert, pair.cert);
    writeFileSync(key, pair.key);
    const { logIn, run } = await setUp(
      { tlsCert: cert, tlsKey: key, tlsClientCa: cert },
      { LANTERN_CA_CERT: cert, LANTERN_CLIENT_CERT: cert, LANTERN_CLIENT_KEY: key },
    );
    expect((await run("put vertex a 1")).stderr).toContain('run "lantern login"');
    await logIn(ROOT_EMAIL);
    expect(await run("put vertex a 1")).toMatchObject(SUCCESS);
  });

  test("ignores a redirect that it did not ask for", async () => {
    const { logIn } = await setUp();
    const { status } = await logIn("ada@example.com", "--no-browser", async (url) => {
      const callback = new URL(url).searchParams.get("redirect_uri");
      expect((await fetch(`${callback}?code=1&state=other`)).status).toBe(404);
      await browse(url, { email: "ada@example.com" });
    });
    expect(status).toBe(0);
  });

  test.each([
    ["the user declines", "", {}, "access_denied"],
    ["the server refuses the token", "new@example.com", {}, "not verified"],
    ["the server has no client id", ROOT_EMAIL, { openIdClientId: undefined }, "offers no login"],
  ])("saves nothing if %s", async (_, email, options, reason) => {
    provider.claims["new@example.com"] = { email_verified: false };
    const { logIn, folder } = await setUp(options);
    const { status, stderr } = await logIn(email);
    expect([status, stderr]).toEqual([1, expect.stringContaining(reason)]);
    expect(statSync(folder, { throwIfNoEntry: false })).toBeUndefined();
  });

  test.each(["--no-browser", "--device"])("%s stops at Ctrl-C", async (flag) => {
    const { logIn } = await setUp();
    expect((await logIn("", flag, (_, child) => child.kill("SIGINT"))).status).toBe(130);
  });
});
