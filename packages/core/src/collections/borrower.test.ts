import { expect, test } from "vitest";
import { Borrower } from "./index.js";
import { coded, flush, listenersOn, thrownBy } from "./test-support/outcome.js";

test("lends to one at a time, in the order asked, past those that throw", async () => {
  const borrower = new Borrower([]);
  const turns = [0, 1, 2].map((n) =>
    borrower.use(async (log) => {
      log.push(`in ${n}`);
      await flush();
      log.push(`out ${n}`);
      if (n === 1) throw new Error("dropped it");
    }),
  );
  const states = (await Promise.allSettled(turns)).map(({ status }) => status);
  expect(states).toEqual(["fulfilled", "rejected", "fulfilled"]);
  expect(borrower.tryBorrow().value.join()).toBe("in 0,out 0,in 1,out 1,in 2,out 2");
});

test("a replaced value is passed on, and an old loan has no power", async () => {
  const borrower = new Borrower(1);
  const first = await borrower.borrow();
  const second = borrower.borrow();
  first.value = 2;
  first.release();
  first.release();
  expect(borrower.tryBorrow()).toBeUndefined();
  expect(thrownBy(() => (first.value = 3))).toEqual(coded("FAILED_PRECONDITION", "released"));
  expect((await second).value).toBe(2);
  (await second)[Symbol.dispose]();
  expect(borrower.borrowed).toBe(false);
});

test("those who wait can abort, and are refused on close", async () => {
  const borrower = new Borrower("x");
  const loan = borrower.tryBorrow();
  const [aborted, kept] = [new AbortController(), new AbortController()];
  const waits = [borrower.borrow(aborted), borrower.borrow(kept)];
  aborted.abort("no time");
  borrower.close();
  const reasons = (await Promise.allSettled(waits)).map(({ reason }) => reason);
  expect(reasons).toEqual(["no time", coded("FAILED_PRECONDITION", "closed")]);
  expect([loan.value, listenersOn(kept.signal)]).toEqual(["x", 0]);
});
