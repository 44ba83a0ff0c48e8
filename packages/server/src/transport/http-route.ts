import type { IncomingHttpHeaders } from "node:http2";
import type { Route } from "./route.js";
import { pathOf } from "./target.js";

/** A route that is found by its verb and its path, unlike an RPC. */
export interface HttpRoute extends Route {
  readonly verb: "GET" | "POST" | "PUT" | "DELETE";
  /** Such as `/v1/edges/{tail}/{head}`. */
  readonly pattern: string;
  /** For routes that share a verb and a path. The first that accepts a request serves it. */
  readonly accepts?: (headers: IncomingHttpHeaders) => boolean;
}

/**
 * Gives the segments that stand at the pattern's variables, still percent-encoded. The path is
 * split before it is decoded and is never normalised, so that a key may be `a/b` or `..`.
 */
export function matchPath(pattern: string, target: string): [string, string][] | undefined {
  const expected = pattern.split("/");
  const given = pathOf(target).split("/", expected.length + 1);
  if (given.length !== expected.length) return undefined;
  const variables: [string, string][] = [];
  for (const [i, segment] of expected.entries()) {
    if (segment.startsWith("{")) variables.push([segment.slice(1, -1), given[i]]);
    else if (segment !== given[i]) return undefined;
  }
  return variables;
}
