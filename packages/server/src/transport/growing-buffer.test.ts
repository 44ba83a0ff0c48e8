import { expect, test } from "vitest";
import { GrowingBuffer } from "./growing-buffer.js";

const CHUNK_BYTES = 100_000;
const filled = (byte, chunks = 1) => Buffer.alloc(chunks * CHUNK_BYTES, byte);

function sharing(byte) {
  const buffer = new GrowingBuffer(true);
  buffer.append(filled(byte));
  return buffer;
}

test("the shared memory has one user at a time, and then the next", () => {
  const [first, second] = [sharing(1), sharing(2)];
  const memory = first.whole().buffer;
  first.append(filled(1));
  expect(first.whole().equals(filled(1, 2))).toBe(true);
  first.release();
  const third = sharing(3);
  first.release();
  const fourth = sharing(4);
  expect([second, third, fourth].map((each) => each.whole().buffer === memory)).toEqual([
    false,
    true,
    false,
  ]);
  expect([second, third, fourth].map((each) => each.whole()[0])).toEqual([2, 3, 4]);
  third.release();
});

test("one that outgrows the shared memory keeps its bytes, and lets go of it", () => {
  const large = sharing(1);
  const memory = large.whole().buffer;
  large.append(filled(1, 30));
  const next = sharing(2);
  expect(next.whole().buffer).toBe(memory);
  expect(large.whole().equals(filled(1, 31))).toBe(true);
  next.release();
});
