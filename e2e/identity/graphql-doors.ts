// Every GraphQL field and every way to send one. Each attempt gives its error's code, or "OK".
import {
  buildSchema,
  getNamedType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from "graphql";
import { createClient } from "graphql-ws";
import { readFileSync } from "node:fs";
import WebSocket from "ws";

const schema = buildSchema(
  readFileSync(new URL("../../docs/schema.graphql", import.meta.url), "utf8"),
);
const LEAST = { String: '""', Int: "1", Boolean: "true", Map: "{}", Aggregate: "COUNT" };
/** The first has to end by itself, and the second has to leave the rules as they are. */
const ARGUMENTS = {
  stream: 'where: { channel: "c", max: "2000-01-01T00:00:00Z" }',
  setAuthorizers: `input: { authorizers: [{ name: "", method: "", expression: "", target_requests: true, target_responses: true }] }`,
};

function leastOf(fields): string {
  const needed = fields.filter(({ type }) => isNonNullType(type));
  const literal = (type) =>
    isListType(type)
      ? "[]"
      : isInputObjectType(type)
        ? `{ ${leastOf(Object.values(type.getFields()))} }`
        : LEAST[type.name];
  return needed.map(({ name, type }) => `${name}: ${literal(type.ofType)}`).join(", ");
}

/** An operation for each root field, with as little in it as the schema allows. */
export const GRAPHQL_FIELDS = Object.fromEntries(
  [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()].flatMap((root) =>
    Object.values(root.getFields()).map(({ name, args, type }) => {
      const given = ARGUMENTS[name] ?? leastOf(args);
      const selection = isLeafType(getNamedType(type)) ? "" : "{ __typename }";
      return [name, `${root.name.toLowerCase()} { ${name} ${given && `(${given})`} ${selection} }`];
    }),
  ),
);

const bearing = (token) => (token === undefined ? {} : { authorization: `Bearer ${token}` });
const codeIn = (text) => /"code":"(\w+)"/.exec(text)?.[1] ?? "OK";

const overHttp = (accept) => async (url, query, token) => {
  const headers = { "content-type": "application/json", accept, ...bearing(token) };
  const response = await fetch(`${url}/graphql`, {
    method: "POST",
    headers,
    body: JSON.stringify({ query }),
  });
  return codeIn(await response.text());
};

export function socketClient(url, token) {
  const link = { url: `${url.replace("http", "ws")}/graphql`, webSocketImpl: WebSocket };
  return createClient({ ...link, connectionParams: bearing(token), retryAttempts: 0 });
}

export const GRAPHQL_TRANSPORTS = {
  POST: overHttp("application/json"),
  "server-sent events": overHttp("text/event-stream"),
  async WebSocket(url, query, token) {
    try {
      for await (const result of socketClient(url, token).iterate({ query }))
        return codeIn(JSON.stringify(result));
      return "OK";
    } catch (error) {
      if (Array.isArray(error)) return codeIn(JSON.stringify(error));
      return error.code === 4403 ? "Unauthenticated" : `Unknown ${error.code}`;
    }
  },
};
