import { createClient } from "graphql-ws";
import { onTestFinished } from "vitest";
import WebSocket from "ws";
import { documentServer } from "./document-server.js";
import { until } from "./test-server.js";

/** A test server with GraphQL clients that are not ours. */
export async function graphqlServer(options = {}, parts = {}) {
  const server = await documentServer(options, parts);
  const socketUrl = `${server.url.replace("http", "ws")}/graphql`;
  const post = (body, headers = {}, more = {}) =>
    fetch(`${server.url}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(body),
      ...more,
    });
  const ask = async (query, variables = undefined) => (await post({ query, variables })).json();
  return {
    ...{ ...server, socketUrl, post, ask },
    /** The data, or a throw with the first error. */
    async run(query, variables = undefined) {
      const { data, errors } = await ask(query, variables);
      if (errors) throw new Error(`${errors[0].extensions.code}: ${errors[0].message}`);
      return data;
    },
    socketClient(connectionParams = undefined) {
      const client = createClient({
        url: socketUrl,
        webSocketImpl: WebSocket,
        connectionParams,
        retryAttempts: 0,
      });
      onTestFinished(() => client.terminate());
      return client;
    },
    subscribed: (channel, count = 1) =>
      until(() => {
        if (server.context.documents.opened?.subscriberCount(channel) !== count)
          throw new Error("not yet");
      }),
  };
}
