import { GraphQLError, GraphQLScalarType } from "graphql";

const RFC_3339 = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/i;

// With no `parseLiteral`, graphql-js turns a literal into a value and gives that to `parseValue`.

export const MapScalar = new GraphQLScalarType({
  name: "Map",
  description: "A JSON object.",
  parseValue(value) {
    if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
    throw new GraphQLError("A Map must be an object.");
  },
});

export const TimeScalar = new GraphQLScalarType({
  name: "Time",
  description: "A time in RFC 3339, such as 2030-01-01T00:00:00Z.",
  parseValue(value) {
    const day = typeof value === "string" ? RFC_3339.exec(value)?.[1] : undefined;
    const timeMs = day === undefined ? NaN : Date.parse(value as string);
    // `Date` would take 30 February for a day in March.
    if (!Number.isNaN(timeMs) && new Date(day!).toISOString().startsWith(day!)) return timeMs;
    throw new GraphQLError("A Time must be in RFC 3339, such as 2030-01-01T00:00:00Z.");
  },
});

export const EmptyScalar = new GraphQLScalarType({
  name: "Empty",
  description: "Takes anything, and gives {}.",
  parseValue: () => ({}),
});

export const ValueScalar = new GraphQLScalarType({
  name: "Value",
  description:
    "A vertex's value as JSON. Bytes are base64, a timestamp is RFC 3339, and a number that JSON cannot hold exactly is a string.",
});
