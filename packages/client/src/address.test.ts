import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAddress } from "./address.js";

test("any text gives a clear error, or an address that reads back as itself", () => {
  const piece = fc.oneof(
    fc.constantFrom("http://", "https://", "localhost", "[::1]", ":", "80", "443", "/", "@", "?"),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const property = fc.property(fc.array(piece, { maxLength: 5 }), fc.boolean(), (pieces, tls) => {
    let address;
    try {
      address = parseAddress(pieces.join(""), tls);
    } catch (error) {
      return void expect(error.code).toBe("INVALID_ARGUMENT");
    }
    expect(parseAddress(address.origin + address.pathPrefix, !tls)).toEqual(address);
  });
  fc.assert(property, { numRuns: 2000 });
});
