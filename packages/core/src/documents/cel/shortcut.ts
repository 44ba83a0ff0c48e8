// Most rules and filters only compare a few fields. The library wraps every object that it passes
// through and searches the overloads at every operator, which costs more than the call that an
// authorizer guards. So those few forms are also compiled to closures over the plain values.
//
// Invariant: a shortcut gives what the library would, or UNSURE, and then the library is asked.
// Whatever is rare or has fine print is UNSURE. A property test holds the two equal.
import type { Expr, ExprOf } from "./instrument.js";
import { CHARACTERS_PER_UNIT, meter } from "./meter.js";

export const UNSURE: unique symbol = Symbol("unsure");
/** CEL's error for a key that is not there. */
const MISSING = Symbol("missing");
/** The library converts a whole list as soon as it is read, so a long one has a cost to be counted. */
const MAX_LIST_LENGTH = 64;

export type Shortcut = (subject: unknown) => unknown;
type Operator = (left: unknown, right: unknown) => unknown;

const unsure: Shortcut = () => UNSURE;

const OPERATORS = new Map<string, Operator>([
  ["_==_", equals],
  ["_!=_", (left, right) => not(equals(left, right))],
  ["_<_", ordered((left, right) => left < right)],
  ["_<=_", ordered((left, right) => left <= right)],
  ["_>_", ordered((left, right) => left > right)],
  ["_>=_", ordered((left, right) => left >= right)],
  ["_[_]", (whole, key) => (typeof key === "string" ? fieldOf(whole, key) : itemOf(whole, key))],
  ["@in", isAmong],
]);
const METHODS = new Map<string, Operator>([
  ["startsWith", textual((text, part) => text.startsWith(part))],
  ["endsWith", textual((text, part) => text.endsWith(part))],
  ["contains", textual((text, part) => text.includes(part))],
]);

export function shortcutOf({ exprKind: kind }: Expr): Shortcut {
  switch (kind.case) {
    case "identExpr":
      return kind.value.name === "this" ? checked : unsure;
    case "constExpr": {
      const constant = constantOf(kind.value);
      return () => constant;
    }
    case "listExpr": {
      const items = kind.value.elements.map(({ exprKind: item }) =>
        item.case === "constExpr" ? constantOf(item.value) : UNSURE,
      );
      return items.every(isScalar) ? () => items : unsure;
    }
    case "selectExpr":
      return selection(kind.value);
    case "callExpr":
      return call(kind.value);
    default:
      return unsure;
  }
}

function constantOf({ constantKind: kind }: ExprOf<"constExpr">): unknown {
  if (kind.case === "nullValue") return null;
  return kind.case !== "uint64Value" && isScalar(kind.value) ? kind.value : UNSURE;
}

function selection({ operand, field, testOnly }: ExprOf<"selectExpr">): Shortcut {
  const wholeOf = shortcutOf(operand!);
  return (subject) => {
    const whole = wholeOf(subject);
    if (typeof whole === "symbol") return testOnly ? UNSURE : whole;
    const value = fieldOf(whole, field);
    return testOnly && value !== UNSURE ? value !== MISSING : value;
  };
}

function call({ function: name, target, args }: ExprOf<"callExpr">): Shortcut {
  const operands = (target ? [target, ...args] : args).map(shortcutOf);
  const [first, second, third] = operands;
  if (name === "!_") return (subject) => not(first(subject));
  if (name === "_&&_") return logic(false, operands);
  if (name === "_||_") return logic(true, operands);
  if (name === "_?_:_") {
    return (subject) => {
      const condition = first(subject);
      if (typeof condition !== "boolean") return UNSURE;
      return condition ? second(subject) : third(subject);
    };
  }
  const operator = (target ? METHODS : OPERATORS).get(name);
  if (operator === undefined) return unsure;
  return (subject) => {
    const left = first(subject);
    if (left === UNSURE) return UNSURE;
    const right = second(subject);
    if (typeof right === "symbol") return right;
    return left === MISSING ? MISSING : operator(left, right);
  };
}

/** An operand that is `decisive` settles it, even after an error. */
function logic(decisive: boolean, operands: Shortcut[]): Shortcut {
  return (subject) => {
    let result: unknown = !decisive;
    for (const operand of operands) {
      const value = operand(subject);
      if (value === decisive) return decisive;
      if (value === MISSING) result = MISSING;
      else if (value !== !decisive) return UNSURE;
    }
    return result;
  };
}

function not(value: unknown): unknown {
  return typeof value === "boolean" ? !value : value === MISSING ? MISSING : UNSURE;
}

function fieldOf(whole: unknown, key: string): unknown {
  if (!isMap(whole)) return UNSURE;
  const value = Object.hasOwn(whole, key) ? whole[key] : undefined;
  return value === undefined ? MISSING : checked(value);
}

function itemOf(list: unknown, index: unknown): unknown {
  if (!Array.isArray(list) || typeof index !== "bigint") return UNSURE;
  return (list as unknown[])[Number(index)] ?? UNSURE;
}

/** The values that a shortcut can hold are scalars, maps, and short lists of scalars. */
function checked(value: unknown): unknown {
  if (isScalar(value) || isMap(value)) return value;
  if (!Array.isArray(value) || value.length > MAX_LIST_LENGTH) return UNSURE;
  meter.remaining -= value.length / 4;
  for (const item of value) if (!isScalar(item)) return UNSURE;
  return value;
}

function isMap(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return !(Array.isArray(value) || value instanceof Date || value instanceof Uint8Array);
}

function isScalar(value: unknown): boolean {
  return (
    typeof value === "string" || typeof value === "boolean" || value === null || isNumber(value)
  );
}

/** One that means the same as an int and as a double. */
function isNumber(value: unknown): value is number | bigint {
  if (typeof value === "number") return Number.isFinite(value);
  return typeof value === "bigint" && Number.isSafeInteger(Number(value));
}

function equals(left: unknown, right: unknown): unknown {
  if (!isScalar(left) || !isScalar(right)) return UNSURE;
  if (isNumber(left) && isNumber(right)) return Number(left) === Number(right);
  chargeText(left, right);
  return left === right;
}

function isAmong(item: unknown, list: unknown): unknown {
  if (!Array.isArray(list) || !isScalar(item)) return UNSURE;
  meter.remaining -= list.length;
  let isFound = false;
  for (const other of list) isFound = equals(item, other) === true || isFound;
  return isFound;
}

function ordered(compare: (left: number, right: number) => boolean): Operator {
  return (left, right) =>
    isNumber(left) && isNumber(right) ? compare(Number(left), Number(right)) : UNSURE;
}

function textual(test: (text: string, part: string) => boolean): Operator {
  return (text, part) => {
    if (typeof text !== "string" || typeof part !== "string") return UNSURE;
    chargeText(text, part);
    return meter.remaining < 0 ? UNSURE : test(text, part);
  };
}

function chargeText(left: unknown, right: unknown): void {
  if (typeof left === "string") meter.remaining -= left.length / CHARACTERS_PER_UNIT;
  if (typeof right === "string") meter.remaining -= right.length / CHARACTERS_PER_UNIT;
}
