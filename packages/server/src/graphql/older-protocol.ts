// subscriptions-transport-ws, which differs from graphql-ws's protocol mostly in its message names.

/** Its name in the handshake. The newer protocol's is "graphql-transport-ws". */
export const OLDER_PROTOCOL = "graphql-ws";

const NEWER_TYPES = new Map([
  ["start", "subscribe"],
  ["stop", "complete"],
]);

/** `undefined` if the client is saying goodbye. What is not a message is left for the caller to refuse. */
export function fromOlderProtocol(text: string): string | undefined {
  try {
    const { type, id, payload } = JSON.parse(text) as {
      type: string;
      id?: string | number;
      payload?: unknown;
    };
    if (type === "connection_terminate") return undefined;
    const message = {
      type: NEWER_TYPES.get(type) ?? type,
      id: id?.toString(),
      payload: payload ?? undefined,
    };
    return JSON.stringify(message);
  } catch {
    return text;
  }
}

export function toOlderProtocol(text: string): string {
  const message = JSON.parse(text) as { type: string };
  return message.type === "next" ? JSON.stringify({ ...message, type: "data" }) : text;
}
