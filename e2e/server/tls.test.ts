import { createServer } from "@lantern/server";
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { request } from "node:https";
import { connect } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import * as raw from "../../packages/server/src/test-support/raw-http.js";
import { credentialFiles } from "./credentials.js";

const PUT = `${raw.GRAPH}/PutVertex`;
const KEY_A = raw.framed(Buffer.from([10, 1, 97]));

async function tlsServer(optionsFrom = () => ({})) {
  const files = credentialFiles();
  const { cert, tlsCert, tlsKey } = files.certify("localhost");
  const server = await createServer({ port: 0, tlsCert, tlsKey, ...optionsFrom(files) });
  onTestFinished(() => server.close());
  const trust = { ca: cert, servername: "localhost" };
  /** The gRPC status of a write, or `undefined` if the connection was refused. */
  const put = async (tls = {}, headers = {}) => {
    const session = raw.openSession(server.url, { ...trust, ...tls });
    return (await raw.grpc(session, PUT, KEY_A, headers)).code;
  };
  return { server, files, trust, put };
}

test("with TLS the port speaks HTTP/2 and HTTP/1.1, and no cleartext", async () => {
  const { server, trust, put } = await tlsServer();
  expect(server.url).toMatch(/^https:/);
  expect(await put()).toBe(0);
  const sent = request(`${server.url}/v1/vertices/a`, { ...trust, agent: false }).end();
  expect((await once(sent, "response"))[0].resume().statusCode).toBe(200);
  await expect(raw.http(server.port, "GET", "/healthz")).rejects.toThrow();
});

test("a client that renegotiates is dropped", async () => {
  const { server, trust } = await tlsServer();
  const options = { ...trust, host: "127.0.0.1", maxVersion: "TLSv1.2", ALPNProtocols: ["h2"] };
  const socket = connect(server.port, options).on("error", () => {});
  await once(socket, "data");
  expect(socket.resume().renegotiate({}, () => {})).toBe(true);
  await expect.poll(() => socket.destroyed, { timeout: 30_000 }).toBe(true);
});

test("a client that never starts its handshake is dropped", async () => {
  const { server, put } = await tlsServer(() => ({ transferTimeoutSeconds: 1 }));
  await raw.closed((await raw.openSocket(server.port)).resume());
  expect(await put()).toBe(0);
});

test.each([
  [{}, 0],
  [{ tlsClientRole: "read" }, 7],
  [{ writeTokens: ["w"] }, 16],
  [{ readTokens: ["r"], tlsClientRole: "write" }, 0],
])("mutual TLS with %j gives a known certificate's write status %i", async (options, code) => {
  let known;
  const { put, files } = await tlsServer(({ certify }) => {
    known = certify("app");
    return { tlsClientCa: known.tlsCert, ...options };
  });
  expect(await put(known)).toBe(code);
  const token = { authorization: "Bearer w" };
  expect(await put({}, token)).toBeUndefined();
  expect(await put(files.certify("app"), token)).toBeUndefined();
  if (code === 16) expect(await put(known, token)).toBe(0);
});

test("credentials are reloaded together or not at all", async () => {
  const { server, files, put } = await tlsServer(({ write }) => ({
    tokenFile: write("tokens", "write old"),
  }));
  const [old, fresh] = ["old", "new"].map((token) => ({ authorization: `Bearer ${token}` }));
  const renewed = { ca: files.certify("localhost").cert };
  files.write("tokens", "");
  expect(() => server.reloadCredentials()).toThrow("holds no tokens");
  expect(await put({}, old)).toBe(0);
  files.write("tokens", Buffer.from("\ufeffwrite new\r\n", "utf16le"));
  server.reloadCredentials();
  expect([await put(renewed, old), await put(renewed, fresh)]).toEqual([16, 0]);
});

test("a revoked token fails on a connection that has been using it", async () => {
  const { server, files, trust } = await tlsServer(({ write }) => ({
    tokenFile: write("tokens", "write old"),
  }));
  const session = raw.openSession(server.url, trust);
  const put = async () =>
    (await raw.grpc(session, PUT, KEY_A, { authorization: "Bearer old" })).code;
  expect([await put(), await put(), await put()]).toEqual([0, 0, 0]);
  files.write("tokens", "write new");
  server.reloadCredentials();
  expect(await put()).toBe(16);
});

test("a file that cannot work stops the start, and is named", async () => {
  const { certify, write } = credentialFiles();
  const { tlsCert, tlsKey } = certify("a");
  const rsa = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
  const mistakes = [
    [{ tlsKey: certify("b").tlsKey }, /b\.key is not an unencrypted PEM key for .*a\.crt/],
    [{ tlsKey: write("rsa.key", rsa.export({ type: "pkcs8", format: "pem" })) }, /rsa\.key is not/],
    [{ tlsCert: tlsKey }, /a\.key holds no PEM certificate/],
    [{ tlsClientCa: write("ca.crt", "") }, /ca\.crt holds no PEM certificate/],
    [{ tokenFile: `${tlsCert}.missing` }, /cannot read the token file .*missing/],
  ];
  for (const [options, problem] of mistakes) {
    await expect(createServer({ port: 0, tlsCert, tlsKey, ...options })).rejects.toThrow(problem);
  }
});
