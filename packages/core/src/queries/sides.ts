import type { Direction } from "../api/types.js";
import { IN, OUT, type Side } from "../store/port-table.js";

/** The lists of a port that each direction reads. */
export const SIDES: Readonly<Record<Direction, readonly Side[]>> = {
  out: [OUT],
  in: [IN],
  both: [OUT, IN],
};
