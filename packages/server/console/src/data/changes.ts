import { Observable } from "./observable.js";
import { db } from "./server.js";

/** Counts up whenever what is shown may be out of date. */
export const changes = new Observable(0);
export const isPaused = new Observable(false);
export const isReachable = new Observable(true);

/** Counts the seconds during which the page is in view. */
export const seconds = new Observable(0);
setInterval(() => {
  if (!document.hidden) seconds.value++;
}, 1000);

seconds.listen(() => {
  if (!isPaused.value) changes.value++;
  if (!isReachable.value)
    void db.stats().then(
      () => (isReachable.value = true),
      () => {},
    );
});
