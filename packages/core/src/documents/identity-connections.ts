import { sha1 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { toUtf8 } from "../encodings.js";
import type { Connection, Ref } from "./types.js";

/** The pair that records a write. Their gids follow from their ends, so a user has one pair a document. */
export function identityConnections(verb: "created" | "edited", user: Ref, doc: Ref): Connection[] {
  const connect = (gtype: string, from: Ref, to: Ref): Connection => {
    const gid = bytesToHex(sha1(toUtf8([from.gtype, from.gid, to.gtype, to.gid].join("\n"))));
    return { ref: { gtype, gid }, attributes: {}, directed: true, from, to };
  };
  return [connect(verb, user, doc), connect(`${verb}_by`, doc, user)];
}
