// Tells the views when to ask again. A watch serves only as a doorbell: one write can change any
// top k, so it is simpler and safer to repeat the query than to patch its answer.
import { challenge } from "../sign-in/session.js";
import { Observable } from "./observable.js";
import { db } from "./server.js";

/** Changes that come this close together ring once. */
const GATHER_MS = 200;
/** More changes a second than this are not worth receiving, so the watch gives way to polling. */
const MAX_CHANGES_PER_SECOND = 200;
const POLLING_SECONDS = 10;
/** A half-life changes weights without any event. */
const FADE_SECONDS = 10;

/** Counts up whenever what is shown may be out of date. */
export const changes = new Observable(0);
/** Counts the seconds during which the page is in view. */
export const seconds = new Observable(0);
export const isPaused = new Observable(false);

let watching: AbortController | undefined;
let pollUntilSecond = 0;
let changesThisSecond = 0;
let ringTimer: number | undefined;

export function followChanges(): void {
  setInterval(onSecond, 1000);
  // A browser has six connections to a host for all its tabs, so a hidden one gives its own up.
  document.addEventListener("visibilitychange", reconsider);
  isPaused.listen(reconsider);
  challenge.listen(reconsider);
  reconsider();
}

const isWanted = (): boolean =>
  !document.hidden && !isPaused.value && challenge.value === undefined;

function onSecond(): void {
  if (document.hidden) return;
  seconds.value++;
  changesThisSecond = 0;
  reconsider();
  if (isWanted() && (watching === undefined || seconds.value % FADE_SECONDS === 0)) ring();
}

function reconsider(): void {
  if (!isWanted()) watching?.abort();
  else if (watching === undefined && seconds.value >= pollUntilSecond) void watchForChanges();
}

/** Whatever ends the watch, polling takes over for a while, and a view's own call says why. */
async function watchForChanges(): Promise<void> {
  const controller = (watching = new AbortController());
  try {
    const watch = db.watch({ signal: controller.signal });
    await watch.ready;
    // For whatever happened while nothing watched.
    ring();
    while (changesThisSecond++ < MAX_CHANGES_PER_SECOND && !(await watch.next()).done) ring();
  } catch {
    ring();
  }
  if (!controller.signal.aborted) pollUntilSecond = seconds.value + POLLING_SECONDS;
  controller.abort();
  watching = undefined;
}

function ring(): void {
  ringTimer ??= setTimeout(() => {
    ringTimer = undefined;
    if (isWanted()) changes.value++;
  }, GATHER_MS);
}
