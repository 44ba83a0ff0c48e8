import { ScalarType } from "@bufbuild/protobuf";
import fc from "fast-check";

const text = fc.oneof(
  fc.string(),
  fc.string({ unit: "binary" }),
  fc.string({ minLength: 28, maxLength: 140 }),
);

const SCALARS = {
  [ScalarType.DOUBLE]: fc.double(),
  [ScalarType.FLOAT]: fc.float(),
  [ScalarType.INT32]: fc.integer(),
  [ScalarType.UINT32]: fc.oneof(fc.nat(300), fc.integer({ min: 0, max: 2 ** 32 - 1 })),
  [ScalarType.INT64]: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  [ScalarType.UINT64]: fc.bigInt(0n, 2n ** 64n - 1n),
  [ScalarType.BOOL]: fc.boolean(),
  [ScalarType.STRING]: text.filter((value) => !value.startsWith("\ufeff")),
  [ScalarType.BYTES]: fc.uint8Array(),
};

// protobuf-es loses a leading BOM and the sign of zero, so those have their own tests.
function arbitraryItem(field) {
  if (field.message) return arbitraryMessage(field.message);
  return SCALARS[field.scalar ?? ScalarType.INT32].map((value) => (value === 0 ? 0 : value));
}

function arbitraryMember(member) {
  if (member.kind === "oneof") {
    const cases = member.fields.map((field) =>
      arbitraryItem(field).map((value) => ({ case: field.localName, value })),
    );
    return fc.oneof(fc.constant({ case: undefined }), ...cases);
  }
  const item = arbitraryItem(member);
  if (member.fieldKind === "list") return fc.array(item, { maxLength: member.message ? 3 : 20 });
  const isOptional = member.message || member.proto.proto3Optional;
  return isOptional ? fc.option(item, { nil: undefined }) : item;
}

/** Any message of a schema, as a plain object without `$typeName`. */
export function arbitraryMessage(schema) {
  const members = schema.members.map((member) => [member.localName, arbitraryMember(member)]);
  return fc.record(Object.fromEntries(members), { noNullPrototype: true });
}
