// CEL's standard functions, each made to pay for the size of its arguments, and Graphik's.
// The names that start with @ cannot be written in an expression: `instrument` puts them there.
import {
  type CelEnv,
  celEnv,
  type CelFunc,
  celFunc,
  type CelInput,
  type CelList,
  celList,
  celMethod,
  CelScalar,
  type CelValue,
  isCelError,
  isCelList,
  isCelMap,
  listType,
  objectType,
} from "@bufbuild/cel";
import { timestampFromMs, TimestampSchema } from "@bufbuild/protobuf/wkt";
import { EXTRA_FUNCTIONS } from "./extra-functions.js";
import { CHARACTERS_PER_UNIT, charge, chargeFor } from "./meter.js";
import { matches } from "./patterns.js";

const { BOOL, DOUBLE, DYN, INT, STRING } = CelScalar;
const LIST = listType(DYN);
const SIZED_TYPES = ["string", "bytes", "list", "dyn"];
const PARSERS = ["int", "uint", "double", "duration", "timestamp"];
/** Each such call makes an `Intl.DateTimeFormat`. */
const TIME_ZONE_UNITS = 2000;
/** Times are protobuf messages, which the library reads and makes by reflection. */
const TIME_UNITS = 30;
const MAX_TIMESTAMP_SECONDS = 253_402_300_799n;

function metered(func: CelFunc): CelFunc {
  const { name, target, result } = func;
  const hasZone = target?.name === TimestampSchema.typeName && func.arguments.length > 0;
  const base = hasZone ? TIME_ZONE_UNITS : usesTime(func) ? TIME_UNITS : 0;
  const rate = PARSERS.includes(name) ? 1 : name === "size" ? 8 : CHARACTERS_PER_UNIT;
  const call = (receiver: CelValue | undefined, args: CelValue[]): CelInput => {
    charge(base);
    chargeFor(receiver, rate);
    for (const arg of args) if (name !== "@in" || !isCelMap(arg)) chargeFor(arg, rate);
    const value = func.call(0, receiver, args)!;
    if (isCelError(value)) throw value;
    return value;
  };
  if (target === undefined)
    return celFunc(name, func.arguments, result, (...args: CelValue[]) => call(undefined, args));
  return celMethod(name, target, func.arguments, result, function (...args: CelValue[]) {
    return call(this, args);
  });
}

function usesTime({ target, arguments: types, result }: CelFunc): boolean {
  return [target, ...types, result].some((type) => type?.kind === "object");
}

function dependsOnSize({ name, target, arguments: types }: CelFunc): boolean {
  const all = target === undefined ? types : [target, ...types];
  if (name === "dyn" || name === "type" || (name === "size" && all[0].name === "list"))
    return false;
  return all.some((type) => SIZED_TYPES.includes(type.name));
}

/** The arrays beneath the lists that `map` and `filter` are building. */
const growing = new WeakMap<CelList, CelValue[]>();

/** The library chains one list to the next, which is quadratic to read and overflows the stack. */
function append(list: CelList, more: CelList): CelList {
  const known = growing.get(list);
  const items = known ?? [...list];
  items.push(...more);
  if (known !== undefined) return list;
  const grown = celList(items);
  growing.set(grown, items);
  return grown;
}

const OWN_FUNCTIONS: CelFunc[] = [
  celFunc("@step", [DYN, DOUBLE], DYN, (condition, units) => (charge(units), condition)),
  celFunc("@range", [DYN], DYN, (range) => {
    if (isCelList(range) || isCelMap(range)) charge(range.size / 4);
    return range;
  }),
  celFunc("@append", [LIST, LIST], LIST, append),
  celFunc("@matches", [STRING, STRING], BOOL, (text, pattern) => matches(text, pattern, true)),
  celFunc("matches", [STRING, STRING], BOOL, (text, pattern) => matches(text, pattern, false)),
  celMethod("matches", STRING, [STRING], BOOL, function (pattern) {
    return matches(this, pattern, false);
  }),
  celFunc("_+_", [LIST, LIST], LIST, (left, right) => {
    charge(left.size + right.size);
    return [...left, ...right];
  }),
  // CEL counts seconds here, and the library milliseconds.
  celFunc("timestamp", [INT], objectType(TimestampSchema), (seconds) => {
    charge(TIME_UNITS);
    if (seconds > MAX_TIMESTAMP_SECONDS) throw new Error("timestamp out of range");
    return timestampFromMs(1000 * Number(seconds));
  }),
];

/** A later function replaces an earlier one with the same name and types. */
export const ENVIRONMENT: CelEnv = celEnv({
  funcs: [
    ...[...celEnv().funcs].filter((func) => dependsOnSize(func) || usesTime(func)).map(metered),
    ...OWN_FUNCTIONS,
    ...EXTRA_FUNCTIONS,
  ],
});
