import type { Side } from "../../store/port-table.js";

/** A path to an item, by position. */
export interface Trail {
  positions: number[];
  /** Which way each hop was crossed. */
  sidesAt: (hop: number) => readonly Side[];
  /** The part of the item's raw score that came this way. */
  strength: number;
}

/** What a method of recommending works out. */
export interface Scoring {
  /** By position, before the popularity penalty. The caller may overwrite them. */
  scores: Float64Array;
  /** For each item, at least its `count` strongest trails if it has that many, in any order. */
  trailsTo(items: number[], count: number): Iterable<Trail[]>;
}
