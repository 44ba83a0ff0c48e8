// Graphik's additions to CEL. All but `now` and `uuid` are both methods and functions.
import {
  type CelFunc,
  celFunc,
  type CelInput,
  celMethod,
  CelScalar,
  type CelType,
  type CelValue,
  isCelList,
  isCelMap,
  isCelUint,
  listType,
  mapType,
} from "@bufbuild/cel";
import { isReflectMessage } from "@bufbuild/protobuf/reflect";
import { sha1 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { sha3_512 } from "@noble/hashes/sha3.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { fromBase64, fromUtf8, toBase64, toUtf8 } from "../../encodings.js";
import type { Json } from "../json.js";
import { AES_CFB, AES_GCM } from "./ciphers.js";
import { charge, chargeFor, meter } from "./meter.js";
import { render } from "./render.js";
import * as text from "./text-functions.js";
import { toCelInput, toJson } from "./values.js";

const { DYN, INT, STRING } = CelScalar;
const LIST = listType(DYN);
const MAP = mapType(DYN, DYN);
const EARTH_RADIUS_METRES = 6_378_137;

/** These give another answer each time, so an index cannot use them. */
export const UNSTABLE_FUNCTIONS: readonly string[] = ["now", "uuid", "encrypt", "seal"];

/** The units for one call, and how many characters of its arguments one more unit pays for. */
type Price = readonly [units: number, charactersPerUnit: number];
const CHEAP: Price = [1, 16];
const DEAR: Price = [10, 2];
const CRYPTO: Price = [500, 0.5];

function both(
  name: string,
  types: CelType[],
  price: Price,
  run: (...args: never[]) => unknown,
): CelFunc[] {
  const call = (...args: CelValue[]): CelInput => {
    charge(price[0]);
    for (const arg of args) chargeFor(arg, price[1]);
    return toCelInput(run(...(args as never[])));
  };
  return [
    celFunc(name, types, DYN, call),
    celMethod(name, types[0], types.slice(1), DYN, function (...args: CelValue[]) {
      return call(this, ...args);
    }),
  ];
}

function onText(name: string, price: Price, run: (...args: string[]) => unknown): CelFunc[] {
  return both(name, Array<CelType>(run.length).fill(STRING), price, run);
}

export const EXTRA_FUNCTIONS: CelFunc[] = [
  celFunc("now", [], INT, () => BigInt(Math.floor(meter.nowMs / 1000))),
  celFunc("uuid", [], STRING, () => (charge(DEAR[0]), crypto.randomUUID())),
  onText("sha1", CRYPTO, (value) => bytesToHex(sha1(toUtf8(value)))),
  onText("sha256", CRYPTO, (value) => bytesToHex(sha256(toUtf8(value)))),
  onText("sha3", CRYPTO, (value) => bytesToHex(sha3_512(toUtf8(value)))),
  onText("encrypt", CRYPTO, AES_CFB.encrypt),
  onText("decrypt", CRYPTO, AES_CFB.decrypt),
  onText("seal", CRYPTO, AES_GCM.encrypt),
  onText("open", CRYPTO, AES_GCM.decrypt),
  onText("base64Encode", DEAR, (value) => toBase64(toUtf8(value))),
  onText("base64Decode", DEAR, (value) => fromUtf8(fromBase64(value))),
  both("jsonEncode", [DYN], DEAR, (value: CelValue) => text.jsonEncode(toJson(value))),
  onText("jsonDecode", DEAR, text.jsonDecode),
  onText("replace", CHEAP, text.replace),
  onText("split", CHEAP, text.split),
  both("join", [LIST, STRING], CHEAP, joinList),
  onText("lowerCase", CHEAP, (value) => value.toLowerCase()),
  onText("upperCase", CHEAP, (value) => value.toUpperCase()),
  onText("titleCase", DEAR, text.titleCase),
  onText("trimSpace", CHEAP, (value) => value.trim()),
  onText("trimPrefix", CHEAP, text.trimPrefix),
  onText("trimSuffix", CHEAP, text.trimSuffix),
  onText("trimLeft", DEAR, (value, set) => text.trimCharacters(value, set, "left")),
  onText("trimRight", DEAR, (value, set) => text.trimCharacters(value, set, "right")),
  both("geoDistance", [LIST, LIST], DEAR, geoDistance),
  both("render", [STRING, MAP], DEAR, (form: string, map: CelValue) => render(form, toJson(map))),
  both("render", [MAP, STRING], DEAR, (map: CelValue, form: string) => render(form, toJson(map))),
  onText("parseHeader", DEAR, (token) => text.jwtObject(token, 0)),
  onText("parseClaims", DEAR, (token) => text.jwtObject(token, 1)),
  onText("parseSignature", DEAR, (token) => text.jwtSegment(token, 2)),
  onText("parseScheme", DEAR, (url) => text.urlParts(url).scheme),
  onText("parseHost", DEAR, (url) => text.urlParts(url).host),
  onText("parsePath", DEAR, (url) => decodeURIComponent(text.urlParts(url).path)),
  onText("parseQuery", DEAR, text.parseQuery),
  both("typeOf", [DYN], CHEAP, goTypeOf),
].flat();

function joinList(list: CelValue, separator: string): string {
  const show = (item: Json): string => (typeof item === "string" ? item : text.jsonEncode(item));
  return text.join((toJson(list) as Json[]).map(show), separator);
}

function geoDistance(from: CelValue, to: CelValue): number {
  const [[lat1, lng1], [lat2, lng2]] = [radiansOf(from), radiansOf(to)];
  const haversine = (angle: number): number => Math.sin(angle / 2) ** 2;
  const share = haversine(lat2 - lat1) + Math.cos(lat1) * Math.cos(lat2) * haversine(lng2 - lng1);
  return 2 * EARTH_RADIUS_METRES * Math.asin(Math.sqrt(Math.min(1, share)));
}

function radiansOf(point: CelValue): number[] {
  const degrees = toJson(point) as Json[];
  if (degrees.length !== 2 || !degrees.every((angle) => typeof angle === "number")) {
    throw new Error("a point is [latitude, longitude]");
  }
  return degrees.map((angle) => (angle * Math.PI) / 180);
}

function goTypeOf(value: CelValue): string {
  if (value === null) return "<nil>";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "bigint") return "int64";
  if (typeof value === "number") return "float64";
  if (value instanceof Uint8Array) return "[]uint8";
  if (isCelUint(value)) return "uint64";
  if (isCelList(value)) return "[]interface {}";
  if (isCelMap(value)) return "map[string]interface {}";
  if (!isReflectMessage(value)) return "type";
  return value.desc.name === "Timestamp" ? "time.Time" : "time.Duration";
}
