import { isFields } from "../batches.js";

// dagger names a node by a type and an id. Its key here is `type:id`, or the id for the default type.
export const DAGGER_DEFAULT_TYPE = "default";

export function daggerPath(key: string): { xid: string; xtype: string } {
  const [, xtype, xid] = /^([^:]+):([^]+)$/.exec(key) ?? [];
  const isTyped = xtype !== undefined && xtype !== DAGGER_DEFAULT_TYPE;
  return isTyped ? { xid, xtype } : { xid: key, xtype: DAGGER_DEFAULT_TYPE };
}

export function daggerType(path: unknown): string | undefined {
  const type = isFields(path) ? path.xtype : undefined;
  return typeof type === "string" && type !== "" && type !== DAGGER_DEFAULT_TYPE ? type : undefined;
}

export function daggerKey(path: unknown): unknown {
  const [id, type] = [isFields(path) ? path.xid : undefined, daggerType(path)];
  return type !== undefined && typeof id === "string" && id !== "" ? `${type}:${id}` : id;
}
