import { LanternError, quote } from "@lantern/core/internal/api";

export function missingVertex(key: string, place: string = ""): LanternError {
  return new LanternError("NOT_FOUND", `vertex ${quote(key)} not found${place}`);
}

export function missingEdge(tail: string, head: string, label?: string): LanternError {
  const labelled = label ? ` with the label ${quote(label)}` : "";
  return new LanternError("NOT_FOUND", `edge ${quote(tail)} → ${quote(head)}${labelled} not found`);
}
