import { createServer } from "@lantern/server";
import { decodeProtectedHeader, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { setTimeout } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { CLIENT_ID, ROOT_EMAIL, startProvider } from "../support/openid-provider.js";
import { ADMIN, DOCS, GRAPH, onRequest, outcomeOf, serve } from "./doors.js";

const ADA = "ada@example.com";
const ME = `${DOCS}/Me`;
const API = "https://graph.example.com/";

let provider;
beforeEach(async () => {
  provider = await startProvider();
  return () => provider.close();
});
afterEach(() => vi.useRealTimers());

/** Moves the clock of the server and the provider, which share this process. */
const skipSeconds = (seconds) => vi.setSystemTime(Date.now() + 1000 * seconds);
const count = (path) => provider.requests.filter((asked) => asked === path).length;

describe("a JWT", () => {
  test("is verified once, and makes its holder a document from its claims", async () => {
    provider.claims[ADA] = { name: "Ada", groups: ["staff"] };
    const ada = await (await serve(provider)).user(ADA);
    const answers = await Promise.all([1, 2, 3].map(() => ada.call(ME)));
    expect(answers[2]).toEqual({
      ref: { gtype: "user", gid: ADA },
      attributes: { sub: ADA, email: ADA, email_verified: true, name: "Ada", groups: ["staff"] },
    });
    expect([count("/jwks"), count("/me")]).toEqual([1, 0]);
  });

  test.each([
    [{ iss: "https://other.example" }, "another issuer"],
    [{ aud: "other-app" }, "another audience"],
    [{ aud: undefined }, "another audience"],
    [{ exp: undefined }, "no expiry"],
    [{ exp: 1 }, "expired"],
    [{ nbf: 2 ** 33 }, "has not come yet"],
    [{ email_verified: false }, "not verified"],
    [{ email_verified: "false" }, "not verified"],
    [{ email_verified: undefined }, "not verified"],
    [{ email: "root" }, "not an address"],
    [{ email: [ROOT_EMAIL] }, "not an address"],
    [{ email: `${ROOT_EMAIL}\n` }, "not an address"],
  ])("with %j is refused, and is not taken to userinfo or logged", async (claims, reason) => {
    const { as, logs } = await serve(provider);
    const token = await provider.sign(ROOT_EMAIL, claims);
    await expect(as(token).call(ME)).rejects.toThrow(new RegExp(`unauthenticated.*${reason}`));
    expect(count("/me")).toBe(0);
    expect(JSON.stringify(logs)).not.toContain(token.split(".")[2]);
  });

  test("that the provider did not sign is refused", async () => {
    const { as } = await serve(provider);
    const [header, payload] = (await provider.sign(ROOT_EMAIL)).split(".");
    const claims = JSON.parse(Buffer.from(payload, "base64url").toString());
    const { kid } = decodeProtectedHeader({ protected: header });
    const signed = (alg, key) => new SignJWT(claims).setProtectedHeader({ alg, kid }).sign(key);
    const tokens = [
      new UnsecuredJWT(claims).encode(),
      await signed("HS256", Buffer.from(await (await fetch(`${provider.issuer}/jwks`)).text())),
      await signed("RS256", (await generateKeyPair("RS256")).privateKey),
      [header, payload, (await provider.sign(ADA)).split(".")[2]].join("."),
      "ey..",
      "x".repeat(17_000),
    ];
    const outcomes = await Promise.all(tokens.map((token) => as(token).outcome(ME)));
    expect(outcomes).toEqual(tokens.map(() => "Unauthenticated"));
    expect(count("/me")).toBe(0);
  });

  test("that is remembered vouches for no other with the same signature", async () => {
    const { as } = await serve(provider);
    const [own, roots] = await Promise.all([ADA, ROOT_EMAIL].map((email) => provider.sign(email)));
    const forged = roots.replace(/[^.]*$/, own.split(".")[2]);
    const outcomes = [];
    for (const token of [own, forged, own]) outcomes.push(await as(token).outcome(ME));
    expect(outcomes).toEqual(["OK", "Unauthenticated", "OK"]);
  });

  test("with no email gets it from userinfo, if that describes the same subject", async () => {
    const { as } = await serve(provider);
    const me = async (claims) =>
      as(await provider.sign(ADA, { email: undefined, ...claims })).call(ME);
    await expect(me({ jti: "1" })).rejects.toThrow("no email claim");
    provider.userinfo = { sub: ADA, email: ADA, email_verified: true };
    expect((await me({ jti: "2" })).ref.gid).toBe(ADA);
    await expect(me({ sub: "another" })).rejects.toThrow("another subject");
  });

  test("for an API's audience replaces the ID token", async () => {
    const { as } = await serve(provider, { openIdAudiences: [API] });
    const { idToken, accessToken } = await provider.logIn(ADA, { audience: API });
    const outcomes = [await as(accessToken).outcome(ME), await as(idToken).outcome(ME)];
    expect(outcomes).toEqual(["OK", "Unauthenticated"]);
  });

  test("may leave out email_verified if the server is told so, but may not deny it", async () => {
    const { as } = await serve(provider, { openIdAssumeVerified: true });
    const outcome = async (claims) => as(await provider.sign(ADA, claims)).outcome(ME);
    expect(await outcome({ email_verified: undefined })).toBe("OK");
    expect(await outcome({ email_verified: false })).toBe("Unauthenticated");
  });

  test("is root's in any ASCII case, and not by a lookalike", async () => {
    const { as } = await serve(provider, { rootUsers: ["Kim@example.com"] });
    const outcome = async (email) => as(await provider.sign(email)).outcome(`${GRAPH}/GetStats`);
    expect(await outcome("kim@EXAMPLE.com")).toBe("OK");
    expect(await outcome("\u212aim@example.com")).toBe("PermissionDenied");
  });

  test("is not remembered past its expiry", async () => {
    provider.lifetimeSeconds = 600;
    const ada = await (await serve(provider, { openIdRecheckSeconds: 3600 })).user(ADA);
    expect(await ada.outcome(ME)).toBe("OK");
    skipSeconds(600);
    await expect(ada.call(ME)).rejects.toThrow("the token has expired");
  });
});

describe("an opaque token", () => {
  test("is taken to userinfo, and again after the recheck time", async () => {
    const { accessToken } = await provider.logIn(ADA);
    const ada = (await serve(provider)).as(accessToken);
    await Promise.all([1, 2, 3].map(() => ada.call(ME)));
    await provider.revoke(accessToken);
    expect([await ada.outcome(ME), count("/me")]).toEqual(["OK", 1]);
    skipSeconds(60);
    expect([await ada.outcome(ME), await ada.outcome(ME)]).toEqual(
      Array(2).fill("Unauthenticated"),
    );
    expect(count("/me")).toBe(2);
  });

  test("needs a verified email", async () => {
    provider.claims[ROOT_EMAIL] = { email_verified: false };
    const { accessToken } = await provider.logIn(ROOT_EMAIL);
    await expect((await serve(provider)).as(accessToken).call(ME)).rejects.toThrow("not verified");
  });

  test("is refused unseen with --open-id-jwt-only", async () => {
    const { as } = await serve(provider, { openIdJwtOnly: true });
    const outcome = await as((await provider.logIn(ADA)).accessToken).outcome(ME);
    expect([outcome, count("/me")]).toEqual(["Unauthenticated", 0]);
  });

  test("is all that works with no audience, and the log says what that means", async () => {
    const { as, logs } = await serve(provider, { openIdClientId: undefined });
    const { idToken, accessToken } = await provider.logIn(ADA);
    const outcomes = [await as(accessToken).outcome(ME), await as(idToken).outcome(ME)];
    expect(outcomes).toEqual(["OK", "Unauthenticated"]);
    expect(JSON.stringify(logs)).toContain("any application of the provider");
  });
});

describe("the provider", () => {
  test("may sign with a new key at once, and withdraw an old one", async () => {
    const { user } = await serve(provider);
    const before = await user(ADA);
    await before.call(ME);
    provider.rotateKey();
    const after = await user(ADA);
    expect([await after.outcome(ME), await before.outcome(ME)]).toEqual(["OK", "OK"]);
    provider.rotateKey({ keepsOld: false });
    skipSeconds(600);
    expect(await before.outcome(ME)).toBe("Unauthenticated");
  });

  test("going down lets nobody in whom it has not vouched for lately", async () => {
    const { as } = await serve(provider);
    const { idToken, accessToken } = await provider.logIn(ROOT_EMAIL);
    const outcomes = () => Promise.all([idToken, accessToken].map((one) => as(one).outcome(ME)));
    expect(await outcomes()).toEqual(["OK", "OK"]);
    provider.isDown = true;
    expect(await outcomes()).toEqual(["OK", "OK"]);
    skipSeconds(60);
    expect(await outcomes()).toEqual(["OK", "Unavailable"]);
    skipSeconds(600);
    expect(await outcomes()).toEqual(["Unavailable", "Unavailable"]);
    provider.isDown = false;
    expect(await outcomes()).toEqual(["OK", "OK"]);
  });

  test("being down at the start leaves static tokens working, with their roles", async () => {
    provider.isDown = true;
    const tokens = { readTokens: ["reader"], adminTokens: ["admin"] };
    const { as, url } = await serve(provider, { ...tokens, requireRequestAuthorizers: true });
    expect(await as(await provider.sign(ROOT_EMAIL)).outcome(ME)).toBe("Unavailable");
    expect((await fetch(`${url}/auth/config`)).status).toBe(503);
    expect((await as("admin").call(ME)).ref.gid).toBe("root");
    expect(await as("reader").outcome(`${ADMIN}/GetServerInfo`)).toBe("OK");
    expect(await as("reader").outcome(`${GRAPH}/PutVertex`, { key: "a" })).toBe("PermissionDenied");
  });

  test("must call itself what --open-id does, unless that is its discovery document", async () => {
    const alias = provider.issuer.replace("127.0.0.1", "localhost");
    const token = await provider.tokenOf(ADA);
    const call = async (openId) => (await serve(provider, { openId })).as(token).call(ME);
    await expect(call(alias)).rejects.toThrow(/unavailable.*calls itself/);
    expect((await call(`${alias}/.well-known/openid-configuration`)).ref.gid).toBe(ADA);
  });

  test("is named to anyone, for signing in", async () => {
    const config = async (url) => (await fetch(`${url}/auth/config`)).json();
    const { issuer } = provider;
    expect(await config((await serve(provider, { openIdAudiences: [API] })).url)).toEqual({
      openId: {
        ...{ issuer, clientId: CLIENT_ID, scope: "openid email profile", audience: API },
        ...{ authorizationEndpoint: `${issuer}/auth`, tokenEndpoint: `${issuer}/token` },
      },
    });
    const plain = await createServer({ port: 0 });
    expect(await config(plain.url).finally(() => plain.close())).toEqual({ openId: null });
  });
});

describe("a stream", () => {
  const drain = async (answers) => {
    for await (const answer of answers) expect(answer).toBeDefined();
  };

  test("ends when its token expires, though it is silent", async () => {
    const { as, setRules } = await serve(provider);
    await setRules(onRequest(`${GRAPH}/Watch`, "true"));
    // The clock stands still until the streams are open, however slow the machine is.
    skipSeconds(0);
    const exp = Date.now() / 1000 + 0.2;
    const silence = async function* () {
      yield { ref: { gtype: "note" } };
      await new Promise(() => {});
    };
    const streams = [];
    for (const email of [ADA, ROOT_EMAIL]) {
      const { stream } = as(await provider.sign(email, { exp }));
      streams.push(stream(`${GRAPH}/Watch`), stream(`${DOCS}/PushDocConstructors`, silence()));
    }
    await Promise.all(streams.map((answers) => answers.next()));
    skipSeconds(1);
    await Promise.all(streams.map((one) => expect(drain(one)).rejects.toThrow("has expired")));
  });

  test("outlives rechecks, and ends when its opaque token is revoked", async () => {
    const { as } = await serve(provider, { openIdRecheckSeconds: 0.02 });
    const { accessToken } = await provider.logIn(ADA);
    let outcome;
    const answers = as(accessToken).stream(`${DOCS}/Stream`, { channel: "news" });
    const ending = outcomeOf(drain(answers)).then((code) => (outcome = code));
    while (count("/me") < 3 && outcome === undefined) await setTimeout(10);
    expect(outcome).toBeUndefined();
    await provider.revoke(accessToken);
    expect(await ending).toBe("Unauthenticated");
  });
});
