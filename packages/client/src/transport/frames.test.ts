import fc from "fast-check";
import { expect, test } from "vitest";
import { framed, FrameReader } from "./frames.js";

test("frames come out whole, however the bytes are cut", () => {
  const messages = fc.array(fc.uint8Array({ maxLength: 300, size: "max" }));
  const cuts = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 });
  fc.assert(
    fc.property(messages, cuts, (sent, sizes) => {
      const bytes = Buffer.concat(sent.map((message) => framed(message, Buffer.alloc)));
      const reader = new FrameReader();
      const received = [];
      for (let start = 0, i = 0; start < bytes.length; i++) {
        reader.push(bytes.subarray(start, (start += sizes[i % sizes.length])));
        for (let frame; (frame = reader.next());) received.push(frame.message);
      }
      expect(received).toEqual(sent);
      expect(reader.isEmpty).toBe(true);
    }),
  );
});
